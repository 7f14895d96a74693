import { messageOf } from '../../../contracts/logger.js';
import type { Plugin } from '../../../contracts/plugin.js';
import { standardPlugin } from '../../../contracts/standard-plugin.js';
import type { Speaking } from '../../../contracts/synthesiser.js';

const HEADER = 44;
const MOST_BYTES = 2 ** 29;
const MISSING =
  'espeak-ng is not on the PATH. Install it (apt install espeak-ng, or brew install espeak-ng), or choose another voice with [[@ voice: NAME]].';

async function speak({ ssml, language, signal }: Speaking): Promise<Uint8Array> {
  const { execFile } = await import('node:child_process');
  const args = ['-v', language.toLowerCase(), '-m', '-b', '1', '--stdin', '--stdout'];
  const wav = await new Promise<Buffer>((resolve, reject) => {
    const options = { encoding: 'buffer', maxBuffer: MOST_BYTES, signal } as const;
    const child = execFile('espeak-ng', args, options, (error, stdout, stderr) => {
      if (!error && stdout.length >= HEADER) return resolve(stdout);
      const cause = String(stderr).trim() || messageOf(error ?? 'it gave no audio');
      const mend = 'Check that espeak-ng --voices lists the language.';
      reject(
        new Error(
          error?.code === 'ENOENT' ? MISSING : `espeak-ng cannot speak ${language} (${cause}). ${mend}`,
          { cause: error },
        ),
      );
    });
    // It reads what stands in double brackets as its own phoneme codes.
    child.stdin?.on('error', () => {}).end(ssml.replaceAll('[', '[ '));
  });
  // Writing to a pipe, it cannot go back to fill in the lengths.
  wav.writeUInt32LE(wav.length - 8, 4);
  wav.writeUInt32LE(wav.length - HEADER, HEADER - 4);
  return wav;
}

export const espeakPlugin = (): Plugin =>
  standardPlugin(
    'espeak',
    { name: 'eSpeak NG', description: 'A voice that needs no network.', usage: '[[@ voice: espeak]]' },
    { install: ({ register }) => register.voice('espeak', speak) },
  );
