// A component imports its stylesheet, and the bundler gathers them all into main.css.
declare module '*.css';
