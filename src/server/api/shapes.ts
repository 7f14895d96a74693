// The API's replies, for the console. Types only.

export type * from '../../reports/shapes.js';
