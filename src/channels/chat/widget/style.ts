export const STYLE = `
:host { all: initial; --accent: var(--wordscript-accent, #1d4ed8); }
* { box-sizing: border-box; }
[hidden] { display: none !important; }
.launcher, .panel {
  position: fixed; inset: auto 16px 16px auto; z-index: 2147483000;
  font: 1rem/1.4 system-ui, sans-serif; font-size: max(1rem, 16px);
  box-shadow: 0 4px 24px #0004;
}
.panel {
  display: flex; flex-direction: column; overflow: hidden;
  width: min(24em, 100vw - 32px); height: min(36em, 100dvh - 32px);
  color: #111827; background: #fff; color-scheme: light; border: 1px solid #d1d5db; border-radius: 12px;
}
button, input { font: inherit; min-height: 44px; padding: 0 16px; border-radius: 22px; }
button { cursor: pointer; color: #fff; background: var(--accent); border: 1px solid var(--accent); }
button:disabled { cursor: default; opacity: .6; }
:focus-visible { outline: 3px solid #111827; outline-offset: 1px; }
.bar { display: flex; align-items: center; padding: 4px 4px 4px 16px; color: #fff; background: var(--accent); }
.bar h2 { flex: 1; margin: 0; font-size: 1em; overflow-wrap: anywhere; }
.bar :focus-visible { outline-color: #fff; outline-offset: -3px; }
.log { flex: 1; min-height: 3em; display: flex; flex-direction: column; gap: 6px; padding: 12px; overflow-y: auto; }
.log:focus-visible { outline-offset: -3px; }
.log p {
  position: relative; align-self: flex-start; max-width: 88%; margin: 0; padding: 8px 12px;
  white-space: pre-wrap; overflow-wrap: anywhere; background: #f3f4f6; border: 1px solid transparent; border-radius: 14px;
}
.log .person { align-self: flex-end; color: #fff; background: var(--accent); }
.choices { display: flex; flex-wrap: wrap; gap: 6px; max-height: 35%; padding: 4px 12px; overflow-y: auto; }
.choices button { color: var(--accent); background: #fff; overflow-wrap: anywhere; }
.choices .keyword { color: #374151; border-color: #6b7280; }
.tapped button, .tapped a { pointer-events: none; }
a { color: var(--accent); }
a.number { white-space: nowrap; }
.status.failed { padding-block: 8px; font-size: 1em; color: #b91c1c; }
.status { min-height: 1.4em; margin: 0; padding: 0 16px; font-size: .875em; color: #4b5563; }
form { display: flex; gap: 6px; padding: 4px 12px 12px; }
input { flex: 1; min-width: 0; color: inherit; background: #fff; border: 1px solid #6b7280; }
.again { margin: 4px 12px 12px; }
.unseen { position: absolute; width: 1px; height: 1px; overflow: hidden; clip-path: inset(50%); }
@media print { .launcher, .panel { display: none; } }
`;
