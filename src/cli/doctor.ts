import { stemOf } from '../compiler/paths.js';
import { UserError } from '../contracts/user-error.js';
import { scriptsIn } from '../files/scripts.js';
import { ngrokUrl } from '../project/ngrok.js';
import { readSettings } from '../project/settings.js';
import { diagnose } from '../twilio/doctor/diagnose.js';
import { about, type Finding } from '../twilio/doctor/finding.js';
import { plural, printJson } from './options.js';

async function findingsFor(dir: string, ngrok?: boolean): Promise<Finding[]> {
  const found = about('settings');
  try {
    const given = readSettings();
    const settings = ngrok ? { ...given, PUBLIC_URL: await ngrokUrl(given.PORT) } : given;
    const flows = scriptsIn(dir).map(stemOf);
    return [found('ok', 'The settings are well formed.'), ...(await diagnose(settings, flows))];
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    return [found('problem', error.message)];
  }
}

export async function doctor(dir: string, options: { ngrok?: boolean; json?: boolean }): Promise<void> {
  const findings = await findingsFor(dir, options.ngrok);
  const count = (wanted: Finding['level']): number => findings.filter(({ level }) => level === wanted).length;
  if (count('problem')) process.exitCode = 1;
  if (options.json) return printJson({ findings });
  for (const { level, subject, message, mend } of findings) {
    const head = `${level.padEnd(9)}${subject.padEnd(11)}`;
    const lines = [...message.split('\n'), ...(mend ? [mend] : [])];
    console.log(head + lines.join(`\n${' '.repeat(head.length)}`));
  }
  console.log(`\n${plural(count('problem'), 'problem')}, ${plural(count('warning'), 'warning')}.`);
}
