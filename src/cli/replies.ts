// What a program sends to `run --json`. No error repeats a value, which may be a secret answer.

import type { Readable } from 'node:stream';
import { z } from 'zod';
import type { Input } from '../contracts/turn.js';
import { UserError } from '../contracts/user-error.js';
import { toValue, type Value } from '../language/value.js';

const LONGEST_LINE = 1_000_000;

const REPLY = z
  .strictObject({
    speech: z.string('text'),
    keys: z.string('text, such as "12#"').regex(/^[\d*#]+$/, 'made of 0-9, * and #'),
    silence: z.literal(true, 'true'),
    hangup: z.literal(true, 'true'),
    result: z.string('text'),
    detail: z.string('text'),
    value: z.unknown().transform(toValue),
    variables: z.record(z.string(), z.unknown().transform<Value>(toValue), 'an object'),
  })
  .partial();

/** A stream's lines. One that is too long is given as undefined at once, and the rest of it is dropped. */
export async function* linesOf(stream: Readable): AsyncGenerator<string | undefined> {
  let line: string | undefined = '';
  for await (const chunk of stream.setEncoding('utf8') as AsyncIterable<string>) {
    for (const [index, piece] of chunk.split('\n').entries()) {
      if (index > 0) {
        if (line !== undefined) yield line;
        line = '';
      }
      if (line === undefined) continue;
      line = line.length + piece.length > LONGEST_LINE ? undefined : line + piece;
      if (line === undefined) yield undefined;
    }
  }
  if (line) yield line;
}

function parsed(line: string | undefined): unknown {
  if (line === undefined) throw new UserError('A line may have at most 1,000,000 characters.');
  try {
    return JSON.parse(line.trim());
  } catch {
    return undefined;
  }
}

function inputIn(line: string | undefined): Input {
  const { data, error } = REPLY.safeParse(parsed(line));
  if (data) return data;
  const [issue] = error.issues;
  if (issue?.code === 'unrecognized_keys')
    throw new UserError(`A reply has only these fields: ${Object.keys(REPLY.shape).join(', ')}.`);
  if (issue?.path.length) throw new UserError(`"${String(issue.path[0])}" must be ${issue.message}.`);
  throw new UserError('A reply is one JSON object on one line, such as {"speech":"yes"}.');
}

/** The reply in a line: to a handover that can have these `results`, or else to a prompt. A handover may ask too. */
export function readReply(line: string | undefined, results?: readonly string[], asks = !results): Input {
  const input = inputIn(line);
  const [only, ...others] = Object.keys(input);
  if (only === 'hangup' && !others.length) return input;
  const answers = ['speech', 'keys', 'silence'].filter((field) => field in input);
  if (asks && answers.length && !others.length) return input;
  if (!results)
    throw new UserError('A prompt is waiting. Give exactly one of speech, keys, silence and hangup.');
  if (!answers.length && results.includes(input.result ?? '')) return input;
  throw new UserError(`A handover is waiting. Give hangup, or a result: one of ${results.join(', ')}.`);
}
