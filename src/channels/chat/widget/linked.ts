import { element } from './element.js';

const WEB = /https?:\/\/(?:[^\s<>"()]|\([^\s<>"()]*\))*(?:[^\s<>"().,;:!?'’”»]|\([^\s<>"()]*\))/;
const EMAIL = /(?<![\w.+-])[\w.+-]{1,64}@[\w-]+(?:\.[\w-]+)+/;
/** Only forms that no account number or date has. */
const PHONE = /(?<![\w+-])(?:\+\d(?:[ .-]?\d){6,14}|\(\d{3}\) ?\d{3}-\d{4}|\d{3}-\d{3}-\d{4})(?![\w-])/;
const ADDRESS = new RegExp(`(${[WEB, EMAIL, PHONE].map(({ source }) => source).join('|')})`, 'i');

function linkTo(text: string): HTMLElement {
  // In a new tab, so that the chat stays in view.
  if (/^https?:/i.test(text)) return element('a', { href: text, target: '_blank', rel: 'noreferrer' }, text);
  if (text.includes('@')) return element('a', { href: `mailto:${text}` }, text);
  return element('a', { href: `tel:${text.replace(/[^+\d]/g, '')}`, class: 'number' }, text);
}

/** A message with its web addresses, e-mail addresses and phone numbers as links. Each shows where it leads. */
export const linked = (text: string): (Node | string)[] =>
  text.split(ADDRESS).map((piece, index) => (index % 2 ? linkTo(piece) : piece));
