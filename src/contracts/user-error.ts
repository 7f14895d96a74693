/** Something that the user gave cannot be used. The message names the place and the mend; no stack trace is shown. */
export class UserError extends Error {
  override readonly name: string = 'UserError';
}
