export interface Destination {
  readonly kind: 'number' | 'sip' | 'client';
  readonly address: string;
}

/** Where a transfer goes; undefined when the text names nowhere. A number needs its country code. */
export function destinationOf(text: string): Destination | undefined {
  if (/^sip:[^\s@]+@[^\s@]+$/i.test(text)) return { kind: 'sip', address: text };
  if (/^client:[\w.@-]+$/i.test(text)) return { kind: 'client', address: text.slice('client:'.length) };
  const number = text.replace(/^tel:/i, '').replace(/[\s().-]/g, '');
  return /^\+(1[2-9]\d{9}|[2-9]\d{6,14})$/.test(number) ? { kind: 'number', address: number } : undefined;
}

/** A destination that may have an extension. `name` spells it in one way, however it was written. */
export interface Target extends Destination {
  readonly extension?: string;
  readonly name: string;
}

/** Splits a list of targets. A comma inside a sip: address belongs to it. */
export const splitTargets = (text: string): string[] => text.split(/,(?=\s|$|\+|(?:sip|client|tel):)/i);

/** Reads one target of a transfer, such as `+12025550112x204`; undefined when the text names nowhere. */
export function targetOf(written: string): Target | undefined {
  const text = written.trim();
  const [, number = text, extension] =
    /^((?:tel:)?\+[\d\s().-]+)(?:x|ext\.?) ?([\d*#][\d*#w]{0,19})$/i.exec(text) ?? [];
  const destination = destinationOf(number);
  if (!destination) return undefined;
  const name = `${destination.kind === 'client' ? 'client:' : ''}${destination.address}${extension ? `x${extension}` : ''}`;
  return { ...destination, extension: extension?.toLowerCase(), name };
}
