// `run --json`: a conversation as JSON Lines, for a program to perform.

import type { Compiled } from '../compiler/compile.js';
import { extensionOf } from '../compiler/paths.js';
import { AUDIO_TYPES } from '../contracts/audio.js';
import type { CallEvent, Cue } from '../contracts/turn.js';
import { UserError } from '../contracts/user-error.js';
import type { Turn } from '../conversation/conversation.js';
import { writtenText } from '../conversation/secrets.js';
import { ssmlOf } from '../conversation/speech/ssml.js';
import { ALL_FEATURES } from '../conversation/speech/voices.js';
import type { Partner } from './dialogue.js';
import { linesOf, readReply } from './replies.js';

/** JSON may hold these bare, but some readers take them for the end of a line. */
const LINE_BREAKS = /[\u0085\u2028\u2029]/g;

function write(line: object): void {
  const escaped = (mark: string): string => `\\u${mark.charCodeAt(0).toString(16).padStart(4, '0')}`;
  process.stdout.write(`${JSON.stringify(line).replace(LINE_BREAKS, escaped)}\n`);
}

/** A script's own audio may have come from a plugin and not from a file, so it travels in the line. */
function dataUrl(asset: string, { assets }: Compiled): string {
  const bytes = Buffer.from(assets.get(asset) ?? []);
  return `data:${AUDIO_TYPES.get(extensionOf(asset))};base64,${bytes.toString('base64')}`;
}

function cueLine(cue: Cue, compiled: Compiled): object {
  const { type, asking } = cue;
  if (cue.type === 'pause') return { type, ms: cue.ms, asking };
  if (cue.type === 'audio')
    return { type, url: cue.url ?? dataUrl(cue.asset ?? '', compiled), text: cue.text, asking };
  const { runs, voice } = cue;
  return {
    type,
    text: writtenText(runs),
    spoken: runs.map(({ text, spoken }) => spoken ?? text).join(''),
    ssml: `<speak>${ssmlOf(runs, voice, ALL_FEATURES)}</speak>`,
    language: voice.language,
    voice: voice.name,
    asking,
    secret: runs.some(({ secret }) => secret) || undefined,
  };
}

/** The results that a turn's handover can have; undefined at a prompt. */
function resultsOf({ handover, state }: Turn, { definition }: Compiled): string[] | undefined {
  const { on = {}, meta } = definition.states[state] ?? {};
  const others = ['hangup', 'nomatch', ...(meta?.wait?.options ?? []).map(({ event }) => event)];
  return handover && Object.keys(on).filter((event) => !others.includes(event));
}

function closingLine(turn: Turn, compiled: Compiled, end?: CallEvent & { type: 'end' }): object {
  const wait = turn.prompt ?? turn.handover;
  if (wait) {
    const { kind: type, ...fields } = wait;
    return { type, ...fields, results: resultsOf(turn, compiled) };
  }
  const { reason, detail } = end ?? {};
  return { type: 'end', reason, detail, outcome: turn.outcome, variables: turn.variables };
}

/** A program on standard input and output. */
export function performingPartner(compiled: Compiled): Partner {
  const lines = linesOf(process.stdin);
  let number = 0;
  // A handover in `finally` comes between the end and the last turn.
  let end: (CallEvent & { type: 'end' }) | undefined;
  return {
    show(turn) {
      for (const cue of turn.cues) write(cueLine(cue, compiled));
      end ??= turn.events.find((event) => event.type === 'end');
      write(closingLine(turn, compiled, end));
    },
    async reply(turn) {
      for (;;) {
        const { value: line, done } = await lines.next();
        if (done) return { hangup: true };
        number++;
        try {
          if (line?.trim() !== '')
            return readReply(line, resultsOf(turn, compiled), Boolean(turn.prompt ?? turn.handover?.prompt));
        } catch (error) {
          if (!(error instanceof UserError)) throw error;
          write({ type: 'error', line: number, message: error.message });
        }
      }
    },
    close: () => void process.stdin.destroy(),
  };
}
