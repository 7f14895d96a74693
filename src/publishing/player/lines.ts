import { element } from '../../channels/chat/widget/element.js';
import type { Cue, Run } from '../../contracts/turn.js';
import { maskedText } from '../../conversation/secrets.js';
import { playClip, speak } from './web-speech.js';

/** A cue as it is shown, and as it is heard. */
export interface Line {
  readonly node?: HTMLElement;
  sound(stop: AbortSignal): Promise<unknown>;
}

function nodeOf(run: Run): Node | string {
  const text = maskedText([run]);
  return run.emphasis ? element(run.emphasis === 'strong' ? 'strong' : 'em', {}, text) : text;
}

export function lineOf(cue: Cue, clips: Readonly<Record<string, string>>, clipLabel: string): Line {
  if (cue.type === 'pause') return { sound: () => new Promise((done) => setTimeout(done, cue.ms)) };
  if (cue.type === 'speech') {
    const { language } = cue.voice;
    const spoken = cue.runs.map((run) => (run.secret ? '…' : (run.spoken ?? run.text))).join('');
    return {
      node: element('span', { lang: language }, ...cue.runs.map(nodeOf), ' '),
      sound: (stop) => speak(spoken, language, stop),
    };
  }
  const player = element('audio', {
    controls: '',
    // A clip on another site is not fetched until it is played.
    preload: cue.url ? 'none' : 'metadata',
    src: cue.url ?? clips[cue.asset ?? ''] ?? '',
    'aria-label': cue.text || clipLabel,
  });
  return {
    node: element('span', { class: 'clip' }, player, cue.text),
    sound: (stop) => playClip(player, stop),
  };
}
