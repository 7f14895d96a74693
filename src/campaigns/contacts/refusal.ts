/** Why a value or a row cannot be used. It is returned, not thrown: a list may hold a million of them. */
export interface Refusal {
  readonly reason: string;
}

/** A cell as it is shown in a message. */
export const quoted = (text: string): string =>
  `"${(text.length > 40 ? `${text.slice(0, 40)}…` : text).replace(/\p{Cc}/gu, ' ')}"`;
