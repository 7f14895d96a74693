import { Fault } from '../fault.js';
import { isE164, webUrl } from '../identifiers.js';
import { checkValue, method, oneOf, type Value, whole } from '../schema.js';
import type { Webhook } from '../webhook.js';

const INVALID_PARAMETER = 20001;
const EVENTS = ['initiated', 'ringing', 'answered', 'completed'];

/** What Twilio takes and this carrier cannot do. Ignoring it would let a test pass that proves nothing. */
const UNSUPPORTED = ['ApplicationSid', 'AsyncAmdStatusCallback', 'SendDigits'];

const RULES: Record<string, Value> = {
  Method: method,
  FallbackMethod: method,
  StatusCallbackMethod: method,
  Timeout: whole(1, 600),
  TimeLimit: whole(1, 86_400),
  MachineDetection: oneOf('Enable', 'DetectMessageEnd'),
  MachineDetectionTimeout: whole(3, 59),
  MachineDetectionSpeechThreshold: whole(1000, 6000),
  MachineDetectionSpeechEndThreshold: whole(500, 5000),
  MachineDetectionSilenceTimeout: whole(2000, 10_000),
};

/** A valid request to place a call. */
export interface Order {
  to: string;
  from: string;
  voice: Webhook;
  fallback?: Webhook;
  status?: Webhook;
  events: string[];
  timeoutMs: number;
  detection?: string;
  /** How long a silence must be for detection to decide that a person has finished speaking. */
  speechEndMs: number;
}

function readTo(to: string | null): string {
  if (!to) throw new Fault(21201, "A call needs a 'To' number.");
  if (!isE164(to)) throw new Fault(21211, "The 'To' number is not valid. Write it like +12025550123.");
  if (/^\+1(?![2-9]\d{9}$)/.test(to)) throw new Fault(21217, `${to} is not a North American number.`);
  if (/^\+1900/.test(to)) throw new Fault(21216, `${to} is a premium-rate number, and is blocked.`);
  if (/^\+(870|88[1-3])/.test(to)) throw new Fault(21215, `The account has no permission to call ${to}.`);
  return to;
}

function readFrom(from: string | null, numbers: string[]): string {
  if (!from) throw new Fault(21213, "A call needs a 'From' number.");
  if (!isE164(from)) throw new Fault(21212, "The 'From' number is not valid. Write it like +12025550100.");
  if (numbers.includes(from)) return from;
  throw new Fault(
    21210,
    `The 'From' number ${from} is not the account's. Its numbers: ${numbers.join(', ')}.`,
  );
}

/** Reads the form of a create request, or throws the Fault that it earns. `numbers` are the account's. */
export function readOrder(params: URLSearchParams, numbers: string[]): Order {
  const webhook = (name: string, methodName: string, code: number): Webhook | undefined => {
    const text = params.get(name);
    if (!text) return undefined;
    const url = webUrl(text);
    if (!url) throw new Fault(code, `'${name}' must be a whole http or https URL.`);
    return { url, method: params.get(methodName)?.toUpperCase() };
  };
  const to = readTo(params.get('To'));
  const from = readFrom(params.get('From'), numbers);
  const unsupported =
    params.get('AsyncAmd') === 'true' ? 'AsyncAmd' : UNSUPPORTED.find((name) => params.has(name));
  if (unsupported)
    throw new Fault(INVALID_PARAMETER, `The local carrier does not simulate '${unsupported}'.`);
  const voice = webhook('Url', 'Method', 21205);
  if (!voice) throw new Fault(21205, "A call needs a 'Url'. The local carrier takes no inline Twiml.");
  for (const [name, rule] of Object.entries(RULES)) {
    for (const value of params.getAll(name)) checkValue(name, value, { ...rule, code: INVALID_PARAMETER });
  }
  const events = params.getAll('StatusCallbackEvent');
  if (!events.every((event) => EVENTS.includes(event))) {
    throw new Fault(
      21626,
      `Each 'StatusCallbackEvent' is one of ${EVENTS.join(', ')}. Repeat the key for several.`,
    );
  }
  return {
    to,
    from,
    voice,
    fallback: webhook('FallbackUrl', 'FallbackMethod', 21205),
    status: webhook('StatusCallback', 'StatusCallbackMethod', 21609),
    events: events.length > 0 ? events : ['completed'],
    timeoutMs: Number(params.get('Timeout') ?? 60) * 1000,
    detection: params.get('MachineDetection') ?? undefined,
    speechEndMs: Number(params.get('MachineDetectionSpeechEndThreshold') ?? 1200),
  };
}
