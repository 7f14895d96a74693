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
