// The script that a site loads: <script src="https://…/chat.js" data-flow="helpdesk" defer></script>
import { Box } from './box.js';
import { kept, Link } from './link.js';
import { wordsFor } from './words.js';

function mount({ src, dataset }: HTMLScriptElement, flow: string): void {
  const url = new URL(`chat/${encodeURIComponent(flow)}`, src).href.replace(/^http/, 'ws');
  const { language, words } = wordsFor(document.documentElement.lang);
  const shown = kept(`wordscript box ${url}`);
  let begun = false;
  let trouble = words.offline;

  const link = new Link(url, {
    frame(frame) {
      trouble = frame.type === 'error' && frame.code === 'rate-limit' ? words.slow : words.offline;
      // The cause is for the site's owner, and means nothing to a visitor.
      if (frame.type === 'error') console.error(`Wordscript: ${frame.message}`);
      else box.show(frame, frame.type === 'chat');
      // A reload after the end should not start a conversation that nobody asked for.
      if (frame.type !== 'error' && frame.ended) shown.set(undefined);
    },
    lost: () => box.note(trouble),
    failed: () => box.fail(),
  });
  const box = new Box(dataset.title ?? words.chat, words, {
    toggle(open) {
      shown.set(open ? 'open' : 'closed');
      if (open && !begun) link.connect();
      begun ||= open;
    },
    answer: (turn, text) => link.send({ type: 'answer', turn, text }),
    end: () => link.send({ type: 'end' }),
    restart() {
      shown.set('open');
      link.connect();
    },
  });
  box.host.lang = language;
  document.body.append(box.host);
  if (shown.get() === 'open') box.toggle(true, false);
}

const script = document.currentScript;
const flow = script?.dataset.flow;
if (!(script instanceof HTMLScriptElement) || !flow)
  console.error('Wordscript: load chat.js with <script src="…/chat.js" data-flow="NAME" defer>.');
else if (document.body) mount(script, flow);
else document.addEventListener('DOMContentLoaded', () => mount(script, flow));
