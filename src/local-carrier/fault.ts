/** A failure that Twilio would report, with the code from its error dictionary. */
export class Fault extends Error {
  constructor(
    readonly code: number,
    message: string,
  ) {
    super(message);
  }
}
