/** Compiles an RE2 pattern into a test that searches any text in linear time. Throws if it is not valid. */
export async function compilePattern(pattern: string): Promise<(text: string) => boolean> {
  const { RE2JS } = await import('re2js');
  try {
    const compiled = RE2JS.compile(pattern);
    return (text) => compiled.test(text);
  } catch (cause) {
    const reason = (cause instanceof Error ? cause.message : String(cause)).replace(
      'error parsing regexp: ',
      '',
    );
    const mend = /\(\?<?[=!]|\\[1-9]/.test(pattern)
      ? 'Patterns have no look-around or back-references: join several "matches" with "and" or "not".'
      : 'To match a sign such as ( [ + * or ? itself, put a backslash before it.';
    throw new Error(`The pattern "${pattern}" is not valid: ${reason}. ${mend}`, { cause });
  }
}
