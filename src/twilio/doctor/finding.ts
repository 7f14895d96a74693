/** One thing that `doctor` looked at. A `problem` stops real calls; a `warning` stops only some of them. */
export interface Finding {
  readonly level: 'ok' | 'warning' | 'problem';
  readonly subject: 'settings' | 'account' | 'caller id' | 'address' | 'numbers';
  readonly message: string;
  readonly mend?: string;
}

/** Makes the findings about one subject. */
export const about =
  (subject: Finding['subject']) =>
  (level: Finding['level'], message: string, mend?: string): Finding => ({ level, subject, message, mend });
