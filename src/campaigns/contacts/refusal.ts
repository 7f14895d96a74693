/** Why a value or a row cannot be used. It is returned, not thrown: a list may hold a million of them. */
export interface Refusal {
  readonly reason: string;
}

/** A cell as it is shown in a message. */
export const quoted = (text: string, most = 40): string =>
  `"${(text.length > most ? `${text.slice(0, most)}…` : text).replace(/\p{Cc}/gu, ' ')}"`;
