import { z } from 'zod';
import { UserError } from '../contracts/user-error.js';

const address = z
  .url({ protocol: /^https?$/, error: 'must be a URL, like https://phone.example.org' })
  .refine((url) => !/[?#]/.test(url), 'must have no query or fragment')
  .transform((url) => url.replace(/\/+$/, ''));

const whole = (least: number, most: number) => {
  const error = `must be a whole number from ${least} to ${most}`;
  return z.coerce.number({ error }).int(error).min(least, error).max(most, error);
};

const phoneNumber = z
  .string()
  .transform((text) => text.replace(/[\s().-]/g, ''))
  .pipe(z.string().regex(/^\+[1-9]\d{6,14}$/, 'must be a number with its country code, like +12025550100'));

const hostLabel = (example: string) =>
  z
    .string()
    .toLowerCase()
    .regex(/^[a-z\d-]+$/, `must be a name such as ${example}`);

const isOrigin = (text: string): boolean => /^https?:\/\/[^/?#@*]+\/?$/i.test(text) && URL.canParse(text);

const origins = z
  .string()
  .transform((text) => text.split(/[\s,]+/).filter(Boolean))
  .refine(
    (list) => list.every((text) => text === '*' || isOrigin(text)),
    'must be * or sites without a path, like https://example.org, https://www.example.org',
  )
  .transform((list) => list.map((text) => (text === '*' ? text : new URL(text).origin)));

const LEVELS = ['trace', 'debug', 'info', 'warn', 'error', 'fatal', 'silent'] as const;

/** Each setting on the left is of no use without the one on the right. */
const NEEDS = [
  ['TWILIO_ACCOUNT_SID', 'TWILIO_AUTH_TOKEN'],
  ['TWILIO_SECONDARY_AUTH_TOKEN', 'TWILIO_AUTH_TOKEN'],
  ['TWILIO_API_KEY', 'TWILIO_ACCOUNT_SID'],
  ['TWILIO_API_KEY', 'TWILIO_API_SECRET'],
  ['TWILIO_API_SECRET', 'TWILIO_API_KEY'],
] as const;

export const schema = z
  .object({
    PORT: whole(0, 65_535).default(3000),
    HOST: z.string().default('127.0.0.1'),
    PUBLIC_URL: address.optional(),
    TWILIO_ACCOUNT_SID: z
      .string()
      .startsWith('AC', 'must start with AC, as in the Twilio console')
      .optional(),
    TWILIO_AUTH_TOKEN: z.string().optional(),
    TWILIO_SECONDARY_AUTH_TOKEN: z.string().optional(),
    TWILIO_API_KEY: z.string().startsWith('SK', "must be an API key's SID, which starts with SK").optional(),
    TWILIO_API_SECRET: z.string().optional(),
    TWILIO_REGION: hostLabel('ie1').optional(),
    TWILIO_EDGE: hostLabel('dublin').optional(),
    TWILIO_FROM_NUMBER: phoneNumber.optional(),
    TWILIO_API_URL: address.optional(),
    MACHINE_DETECTION_TIMEOUT: whole(3, 59).optional(),
    MACHINE_DETECTION_SPEECH_THRESHOLD: whole(1000, 6000).optional(),
    MACHINE_DETECTION_SPEECH_END_THRESHOLD: whole(500, 5000).optional(),
    MACHINE_DETECTION_SILENCE_TIMEOUT: whole(2000, 10_000).optional(),
    FALLBACK_NUMBER: phoneNumber.optional(),
    DATABASE_URL: z.string().default('file:.wordscript/wordscript.db'),
    WORDSCRIPT_ADMIN_TOKEN: z.string().optional(),
    WORDSCRIPT_SECRET: z.string().optional(),
    WORDSCRIPT_URL: address.optional(),
    CHAT_ORIGINS: origins.default([]),
    CHAT_RATE_LIMIT: whole(5, 1_000_000).default(60),
    CHAT_PROXIES: whole(0, 10).optional(),
    LOG_LEVEL: z
      .string()
      .toLowerCase()
      .pipe(z.enum(LEVELS, `must be one of: ${LEVELS.join(', ')}`))
      .default('info'),
    RETENTION_DAYS: whole(1, 36_500).optional(),
  })
  .superRefine((settings, context) => {
    for (const [given, needed] of NEEDS)
      if (settings[given] && !settings[needed])
        context.addIssue({ code: 'custom', path: [needed], message: `must be set when ${given} is` });
  });

export type Settings = Readonly<z.infer<typeof schema>>;

/** Validates the settings. An empty one counts as unset, as in a copy of `.env.example`. */
export function readSettings(env: Readonly<Record<string, string | undefined>> = process.env): Settings {
  const given = Object.entries(env).flatMap(([name, value]) => (value?.trim() ? [[name, value.trim()]] : []));
  const { data, error } = schema.safeParse(Object.fromEntries(given));
  if (data) return data;
  const faults = new Set(error.issues.map(({ path, message }) => `${String(path[0])} ${message}.`));
  throw new UserError(
    [...faults, 'Settings come from the environment or .env; .env.example explains each.'].join('\n'),
  );
}

/** The address at which this machine reaches a server that listens on a host and port. */
export function localUrl({ HOST, PORT }: Pick<Settings, 'HOST' | 'PORT'>): string {
  const host = HOST === '0.0.0.0' || HOST === '::' ? '127.0.0.1' : HOST;
  return `http://${host.includes(':') ? `[${host}]` : host}:${PORT}`;
}

/** The server that commands talk to. */
export const serverUrl = (settings: Settings): string => settings.WORDSCRIPT_URL ?? localUrl(settings);
