import { type ReactNode, useEffect, useRef, useState } from 'react';
import type { Act, Progress } from '../../server/console/protocol.js';
import { Icon } from './icon.js';
import { Microphone } from './microphone.js';
import type { Handset } from './use-call.js';

const KEYS = [...'123456789*0#'];
const ONLY_KEYS = /^[\d*#]+$/;
const MOST_OFFERED = 6;

/** What can be done with one click: the prompt's own choices, or the far end's part in a transfer or queue. */
function offersOf({ waiting, standing }: Progress): [string, Act][] {
  if (waiting === 'dial') {
    return [
      ['Answered', { type: 'answer', result: 'completed' }],
      ['Busy', { type: 'answer', result: 'busy' }],
      ['No answer', { type: 'answer', result: 'no-answer' }],
      ['Failed', { type: 'answer', result: 'failed' }],
    ];
  }
  if (waiting === 'queue') {
    return [
      ['Agent answers', { type: 'answer', result: 'completed' }],
      ['Keep waiting', { type: 'silence' }],
      ['Queue is full', { type: 'answer', result: 'busy' }],
    ];
  }
  const { choices = [], input } = standing?.prompt ?? {};
  const offers = choices
    .slice(0, MOST_OFFERED)
    .map(({ phrases: [speech], keys: [keys = ''] }): [string, Act] =>
      speech && input !== 'keys' ? [speech, { type: 'say', speech }] : [keys, { type: 'press', keys }],
    );
  return [...new Map(offers.filter(([label]) => label)), ['Silence', { type: 'silence' }]];
}

/** Every way to answer. The keypad types into the same field as the keyboard does. */
export function Answers({ call, hush }: { call: Handset; hush: () => void }): ReactNode {
  const [text, setText] = useState('');
  const [complaint, setComplaint] = useState<string>();
  const field = useRef<HTMLInputElement>(null);
  const last = call.active ? call.replies.at(-1) : undefined;
  const { prompt, keyCount } = last?.standing ?? {};
  const listening = last?.waiting === 'gather' || last?.waiting === 'record';

  // What was half typed may be a secret, and must not show at the next prompt.
  const [answered, setAnswered] = useState(last);
  if (answered !== last) {
    setAnswered(last);
    setText('');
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
    const keyed = prompt && prompt.input !== 'speech' && ONLY_KEYS.test(answer);
    if (answer) send(keyed ? { type: 'press', keys: answer } : { type: 'say', speech: answer });
  }

  function press(key: string): void {
    const keys = (ONLY_KEYS.test(text) ? text : '') + key;
    const complete = !prompt || prompt.input === 'speech' || key === '#' || keys.length === keyCount;
    if (complete) send({ type: 'press', keys });
    else setText(keys);
  }

  const hint = prompt?.input === 'keys' ? 'Type keys' : 'Type words or keys';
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
            <button key={`${act.type} ${label}`} type="button" onClick={() => send(act)}>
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
          placeholder={last?.waiting === 'record' ? 'Type a message to leave' : hint}
          disabled={!listening}
          value={text}
          onChange={({ target }) => setText(target.value)}
        />
        <Microphone
          language={prompt?.language ?? navigator.language}
          disabled={!listening || call.busy || prompt?.input === 'keys' || prompt?.secret === true}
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
