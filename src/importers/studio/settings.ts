import { setting } from './flow.js';
import type { Section } from './section.js';

const OURS = /^\{\{\s*(flow\.channel\.address|trigger\.(call|message|conversation)\.(To|Called))\s*\}\}$/;
const ANY = /^/;

/** For each type of widget, the values that lose nothing: Studio's own plumbing, and what a script does anyway. */
const UNREMARKABLE: readonly (readonly [type: RegExp, values: Readonly<Record<string, RegExp>>])[] = [
  [ANY, { offset: ANY }],
  [
    /^gather/,
    { profanity_filter: /^true$/, barge_in: /^true$/, speech_model: /^default$/, stop_gather: ANY },
  ],
  [/^connect-call/, { time_limit: /^14400$/ }],
  [/^record-/, { timeout: /^5$/, play_beep: /^true$/, trim: /^trim-silence$/ }],
  [/^record-call/, { recording_channels: /^dual$/, recording_status_callback_events: ANY }],
  [/^(enqueue|send-to-flex)/, { channel: ANY, priority: /^0$/ }],
  [/^run-function/, { service_sid: ANY, environment_sid: ANY, function_sid: ANY }],
  [
    /^send-(message|and)/,
    { from: OURS, service: ANY, channel: ANY, timeout: /^3600$/, message_type: /^custom$/ },
  ],
  [/^make-outgoing/, { from: OURS, to: /contact\.channel\.address/, record: /^false$/ }],
  [
    /^capture-payments/,
    {
      timeout: /^(5|10)$/,
      max_attempts: /^[23]$/,
      security_code: /^true$/,
      payment_token_type: /^one-time$/,
      bank_account_type: ANY,
      valid_card_types: /^\["visa","master-?card","amex"\]$/,
    },
  ],
];

/** Marks every setting that the widget's writer did not take over. */
export function markSettings(section: Section): void {
  const { widget, handled } = section;
  const usual = UNREMARKABLE.flatMap(([type, values]) =>
    type.test(widget.type) ? Object.entries(values) : [],
  );
  const lost = Object.keys(widget.properties).flatMap((name) => {
    const value = setting(widget, name);
    // A URL's method says nothing without the URL, which is marked itself.
    if (handled.has(name) || /^(\[\]|\{\}|)$/.test(value) || /(_m|UrlM)ethod$/.test(name)) return [];
    if (usual.some(([known, pattern]) => known === name && pattern.test(value))) return [];
    return `${name}: ${/password|secret|token$/i.test(name) ? '…' : value.replace(/\/\/[^/@\s]*@/g, '//')}`;
  });
  if (lost.length) section.mark(`These settings are not carried over: ${lost.join('; ')}.`);
}
