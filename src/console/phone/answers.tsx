import { type ReactNode, useEffect, useRef, useState } from 'react';
import type { Act, DialResult, Progress } from '../../server/console/protocol.js';
import { Icon } from '../parts/icon.js';
import { Microphone } from './microphone.js';
import type { Handset } from './use-call.js';

const KEYS = [...'123456789*0#'];
const ONLY_KEYS = /^[\d*#]+$/;
const MOST_OFFERED = 6;

type Offer = [label: string, act: Act];

const farEnd = (label: string, result: DialResult, target?: string): Offer => [
  label,
  { type: 'answer', result, target },
];

/** The far end's part in a transfer, a conference or a queue; and the card in a payment. */
function farEndOffers({ waiting, ringing, queued }: Progress): Offer[] | undefined {
  if (waiting === 'whisper') return [['No key', { type: 'silence' }], farEnd('They hang up', 'declined')];
  if (waiting === 'talk') return [farEnd('They hang up', 'completed')];
  if (waiting === 'conference') return [farEnd('The conference ends', 'completed')];
  if (waiting === 'pay')
    return [
      farEnd('Good card', 'completed'),
      farEnd('Declined card', 'declined'),
      ['Cancel with *', { type: 'press', keys: '*' }],
      ['Silence', { type: 'silence' }],
    ];
  if (queued)
    return [
      farEnd('Agent answers', 'completed'),
      ['Keep waiting', { type: 'silence' }],
      farEnd('Queue is full', 'busy'),
    ];
  if (waiting !== 'dial') return undefined;
  const answers =
    ringing.length > 1
      ? ringing.map((target) => farEnd(`${target} answers`, 'completed', target))
      : [farEnd('Answered', 'completed')];
  const voicemail = ringing.length ? [farEnd('Voicemail', 'voicemail')] : [];
  return [
    ...answers,
    farEnd('Busy', 'busy'),
    farEnd('No answer', 'no-answer'),
    farEnd('Failed', 'failed'),
    ...voicemail,
  ];
}

/** What can be done with one click: the prompt's own choices, and the far end's part. */
function offersOf(progress: Progress): Offer[] {
  const { standing } = progress;
  const { choices = [], input } = standing?.prompt ?? {};
  const offers = choices
    .slice(0, MOST_OFFERED)
    .map(({ phrases: [speech], keys: [keys = ''] }): [string, Act] =>
      speech && input !== 'keys' ? [speech, { type: 'say', speech }] : [keys, { type: 'press', keys }],
    );
  return [
    ...new Map(offers.filter(([label]) => label)),
    ...(farEndOffers(progress) ?? [['Silence', { type: 'silence' }]]),
  ];
}

/** Every way to answer. The keypad types into the same field as the keyboard does. */
export function Answers({ call, hush }: { call: Handset; hush: () => void }): ReactNode {
  const [text, setText] = useState('');
  const [complaint, setComplaint] = useState<string>();
  const field = useRef<HTMLInputElement>(null);
  const last = call.active ? call.replies.at(-1) : undefined;
  const { prompt, keyCount } = last?.standing ?? {};
  const listening = ['gather', 'record', 'whisper', 'pay'].includes(last?.waiting ?? '');
  const paying = last?.waiting === 'pay';

  // What was half typed may be a secret, and must not show at the next prompt.
  const [answered, setAnswered] = useState(last);
  if (answered !== last) {
    setAnswered(last);
    setText('');
    setComplaint(undefined);
  }

  // The control that was used may be gone, and focus would be lost with it.
  const offers = useRef<HTMLDivElement>(null);
  useEffect(() => {
    const lost = document.activeElement?.matches('body, :disabled');
    if (!last || !(lost || call.replies.length === 1) || matchMedia('(pointer: coarse)').matches) return;
    (listening ? field.current : offers.current?.querySelector('button'))?.focus({ preventScroll: true });
  }, [last, listening, call.replies.length]);

  function send(act: Act): void {
    if (call.busy) return;
    setComplaint(undefined);
    call.act(act);
  }

  function submit(): void {
    const answer = text.trim();
    const keyed =
      (prompt ? prompt.input !== 'speech' : paying || last?.waiting === 'whisper') && ONLY_KEYS.test(answer);
    if (answer) send(keyed ? { type: 'press', keys: answer } : { type: 'say', speech: answer });
  }

  function press(key: string): void {
    // As on a phone, # ends what was being said, and any key ends a message.
    const speech = text.trim();
    if (speech && (last?.waiting === 'record' || (key === '#' && !ONLY_KEYS.test(speech)))) {
      send({ type: 'say', speech });
      return;
    }
    const keys = (ONLY_KEYS.test(text) ? text : '') + key;
    const complete = paying
      ? !/\d/.test(key)
      : !prompt || prompt.input === 'speech' || key === '#' || keys.length === keyCount;
    if (complete) send({ type: 'press', keys });
    else setText(keys);
  }

  const hint = prompt?.input === 'keys' || last?.waiting === 'whisper' ? 'Type keys' : 'Type words or keys';
  return (
    <div className="answers">
      {complaint && (
        <p className="notice warn" role="alert">
          {complaint}
        </p>
      )}
      <div ref={offers} className="offers">
        {last &&
          offersOf(last).map(([label, act]) => (
            <button
              key={`${act.type} ${label}`}
              type="button"
              onClick={({ detail }) => detail < 2 && send(act)}
            >
              {label}
            </button>
          ))}
      </div>
      <form
        onSubmit={(event) => {
          event.preventDefault();
          submit();
        }}
      >
        <input
          ref={field}
          aria-label="Your answer"
          type={prompt?.secret ? 'password' : 'text'}
          autoComplete="off"
          placeholder={
            last?.waiting === 'record' ? 'Type a message to leave' : paying ? 'Type a test card' : hint
          }
          disabled={!listening}
          value={text}
          onChange={({ target }) => setText(target.value)}
        />
        <Microphone
          language={prompt?.language ?? navigator.language}
          disabled={!listening || call.busy || paying || prompt?.input === 'keys' || prompt?.secret === true}
          onStart={hush}
          onHeard={(speech) => send({ type: 'say', speech })}
          onError={setComplaint}
        />
        <button type="submit" className="icon" aria-label="Send" title="Send" disabled={!listening}>
          <Icon name="send" />
        </button>
      </form>
      <fieldset className="keypad" aria-label="Keypad" disabled={!listening}>
        {KEYS.map((key) => (
          <button key={key} type="button" onClick={() => press(key)}>
            {key}
          </button>
        ))}
      </fieldset>
    </div>
  );
}
