/** The colours of every web medium, in light and dark. A script's `style` may set them anew. */
export const COLOURS = `:root{color-scheme:light dark;--paper:#fdfcf9;--ink:#1d2329;--quiet:#555f69;--accent:#0b5c8a;--panel:#eef3f6;--rule:#d3dbe0;--mark:#fdeeb8}
@media (prefers-color-scheme:dark){:root{--paper:#14181c;--ink:#e6eaed;--quiet:#a5b0ba;--accent:#83c5ee;--panel:#1f272e;--rule:#36424c;--mark:#4d4015}}`;

/** How the parts of a document look, wherever they stand. */
export const PARTS = `.placeholder{background:var(--mark);color:var(--ink);border-radius:.25em;padding:.05em .3em;font-size:.92em}
.prompt{margin:1.5em 0;padding:.25em 1.25em;background:var(--panel);border-radius:.6em}
.choices{display:flex;flex-wrap:wrap;gap:.6em;margin:1em 0;padding:0;list-style:none}
.choices li{margin:0}
.choices a{display:block;padding:.45em 1.1em;border:1px solid var(--accent);border-radius:2em;font-weight:600;text-decoration:none}
.choices a:hover{background:var(--accent);color:var(--paper)}
.answer,.condition{margin:1em 0;padding-inline-start:1em;border-inline-start:3px solid var(--rule)}
.condition{border-inline-start-style:dashed}
.answer p,.condition p{margin:.35em 0}
.answer:target{border-color:var(--accent)}
.clip{display:inline-flex;flex-wrap:wrap;align-items:center;gap:.75em;max-width:100%;vertical-align:middle;color:var(--quiet)}
audio{height:2.25rem;max-width:100%}`;

export const STYLESHEET = `${COLOURS}
*{box-sizing:border-box}
body{max-width:44rem;margin:0 auto;padding:2.5rem 1.25rem 5rem;background:var(--paper);color:var(--ink);font:1.0625rem/1.6 system-ui,sans-serif;overflow-wrap:break-word}
h1,h2,h3,h4,h5,h6{margin:1.8em 0 .5em;line-height:1.2}
h1{margin-top:.3em;font-size:clamp(1.8rem,6vw,2.5rem);letter-spacing:-.02em}
[id]{scroll-margin-top:1.5rem}
a{color:var(--accent);text-underline-offset:.15em}
:focus-visible{outline:3px solid var(--accent);outline-offset:2px}
li{margin:.3em 0}
img,video{max-width:100%}
.untitled{margin-top:1.5em;border-top:1px solid var(--rule)}
.organization{margin:0;color:var(--quiet);font-weight:600}
.contents{margin:1.5em 0;padding:.9em 0;border-block:1px solid var(--rule)}
.contents p{margin:0;color:var(--quiet);font-size:.85em;font-weight:600}
.contents ul{margin:0;padding:0;list-style:none}
.contents ul ul{padding-inline-start:1.25em}
${PARTS}
@media print{.contents,audio{display:none}}`;
