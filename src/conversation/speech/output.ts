import type { Action, PromptWait, Site, Template } from '../../contracts/definition.js';
import type { CallEvent, Cue, Run, Voice } from '../../contracts/turn.js';
import { isWritten } from '../channels.js';
import { offerAt } from '../choosing/offer.js';
import { HOLD } from '../machine/machine.js';
import type { Memory } from '../machine/memory.js';
import type { Move } from '../machine/runner.js';
import { languageOf, type World } from '../machine/world.js';
import type { Runnable } from '../runnable.js';
import { maskedText, writtenText } from '../secrets.js';
import { readBackOf } from './read-back.js';
import type { Worded } from './translation.js';

/** A cue, and where it comes from. */
export interface Line {
  cue: Cue;
  readonly state: string;
  readonly site: Site;
}

const withoutTabs = (run: Run): Run =>
  run.text.includes('\t') ? { ...run, text: run.text.replace(/ *\t[ \t]*/g, ' ') } : run;
const SENTENCE_END = /[.!?…。]["”’)]?$/;

/** Gathers what the moves of one step say and do, in order. */
export class Output {
  /** Lines stand among the events until their words are final. */
  readonly record: (Line | CallEvent)[];
  readonly lines: Line[] = [];
  /** Where the prompt's message starts among the lines. */
  messageFrom: number | undefined;
  private draftFrom: number | undefined;
  /** The line that more words may join. */
  private unfinished: Line | undefined;

  constructor(
    private readonly flow: Runnable,
    private readonly world: World,
    private state: string,
    events: readonly CallEvent[],
  ) {
    this.record = [...events];
  }

  add({ from, to, event, actions, memory }: Move, before: Memory): void {
    const { at, wait } = this.flow.meta(from);
    const { file, line } = wait?.options?.find((option) => option.event === event)?.at ?? at;
    this.record.push({ type: 'transition', state: from, to, event, file, line });
    this.state = from;
    if (event === 'failed' && wait?.kind === 'handover' && !wait.hasElse && this.written) {
      // A definition of format 1 does not hold its stand-ins.
      const standIn = wait.standIn ?? this.flow.registry.handover.get(wait.tag)?.standIn;
      if (standIn) this.builtIn(standIn, before, this.flow.meta(from));
    }
    for (const { action, memory: then } of actions) {
      if (action.type === 'ask' && this.flow.definition.states[to]?.entry) this.state = to;
      if (action.type === 'offer') this.offer(to, then);
      else this.perform(action, then);
    }
    if (event === HOLD) this.builtIn('holding', memory, this.flow.meta(from));
    if (memory.outcome !== before.outcome && memory.outcome !== undefined) {
      this.record.push({ type: 'outcome', outcome: memory.outcome, state: from, file, line });
    }
  }

  /** Takes back the lines that were the text of a handover. */
  takeDraft(): Line[] | undefined {
    if (this.draftFrom === undefined) return undefined;
    const lines = this.lines.splice(this.draftFrom);
    const draft = new Set<Line | CallEvent>(lines);
    this.record.splice(0, Infinity, ...this.record.filter((entry) => !draft.has(entry)));
    return lines;
  }

  builtIn(name: string, memory: Memory, site: Site, values?: Readonly<Record<string, Template>>): void {
    this.say(this.flow.translator.builtIn(name, this.world.language(memory, site), values), memory, site);
  }

  private get written(): boolean {
    return isWritten(this.world.call.medium);
  }

  private perform(action: Action, memory: Memory): void {
    switch (action.type) {
      case 'say': {
        const { params } = action;
        if (params.join === 'paragraph') this.unfinished = undefined;
        this.say(this.translate(params.parts, memory, params), memory, params, params.join === 'tight');
        break;
      }
      case 'message':
        if (this.written && action.params.name.startsWith('confirmKeys')) break;
        this.builtIn(action.params.name, memory, action.params, action.params.values);
        break;
      case 'readBack': {
        const language = this.world.language(memory, action.params);
        const value = readBackOf(action.params.items, memory.variables, this.flow.translator, language);
        this.builtIn('confirm', memory, action.params, { value });
        break;
      }
      case 'choices':
        this.choices(action.params.prompt, memory);
        break;
      case 'suggest':
        this.suggest(action.params.prompt, memory);
        break;
      case 'pause':
        this.push({ type: 'pause', ms: action.params.ms }, action.params);
        break;
      case 'play': {
        const { params } = action;
        const { parts } = this.translate(params.text, memory, params);
        const text = maskedText(this.world.runs(memory, parts, params));
        this.push({ type: 'audio', url: params.url, asset: params.asset, text }, params);
        break;
      }
      case 'ask':
        this.messageFrom = this.lines.length;
        this.unfinished = undefined;
        break;
      case 'draft':
        this.draftFrom = this.lines.length;
        this.unfinished = undefined;
    }
  }

  private translate(parts: Template, memory: Memory, site: Site): Worded {
    const written = languageOf(this.world.attributes(site));
    return this.flow.translator.template(parts, written, memory.language ?? written);
  }

  /** Reads out the items of a `choose`, when they are few, or asks about those that an answer left. */
  private offer(state: string, memory: Memory): void {
    const offer = offerAt(this.flow, this.world, state, memory);
    if (!offer) return;
    const { choose, list, listed, among: [only = 0] = [] } = offer;
    const site = this.flow.meta(state);
    const { input } = this.flow.prompt(state, memory.language);
    if (choose.stage === 'one') {
      this.builtIn('didYouMean', list.holding(memory, only), site, { value: list.template });
      if (input === 'keys' && !this.written) this.builtIn('confirmKeysOnly', memory, site);
    } else if (choose.stage) this.builtIn(listed.length ? 'whichOne' : 'sayMore', memory, site);
    if (this.written) return;
    for (const { entry, key } of listed) {
      const holding = list.holding(memory, entry);
      // Spaces keep a voice from reading extension 204 as two hundred and four.
      const values = { label: list.template, key: [[...key].join(' ')] };
      if (input !== 'speech') this.builtIn('offer', holding, site, values);
      else this.say({ parts: [...list.template, '.'], language: list.language }, holding, site);
    }
  }

  /** Names an option by its first phrase, or else by its first example. */
  private suggest(state: string, memory: Memory): void {
    const [index = 0] = memory.shortlists?.[state] ?? [];
    const { phrases = [], examples = [] } = this.flow.options(state, memory.language)[index] ?? {};
    const value = phrases[0] ?? `“${examples[0]?.replace(/^[¿¡]|\s*[.?!]+$/g, '')}”`;
    this.builtIn('didYouMean', memory, this.flow.meta(state), { value: [value] });
  }

  private choices(state: string, memory: Memory): void {
    if (this.written) return;
    const { translator } = this.flow;
    const site = this.flow.meta(state);
    const language = this.world.language(memory, site);
    const { choices, input, collect } = this.flow.prompt(state, memory.language);
    const own =
      collect || (site.wait as PromptWait).choose ? [] : choices.filter((choice) => !choice.keyword);
    const named = (key: string): string =>
      key === '*' || key === '#' ? translator.word(key === '*' ? 'star' : 'pound', language) : key;
    const phrases = input === 'keys' ? [] : own.flatMap((choice) => choice.phrases.slice(0, 1));
    const keys = input === 'speech' ? [] : own.flatMap((choice) => choice.keys.slice(0, 1).map(named));
    if (!phrases.length && !keys.length) return;
    const either = new Intl.ListFormat(language, { type: 'disjunction' });
    const values = { phrases: [either.format(phrases)], keys: [either.format(keys)] };
    this.builtIn(!keys.length ? 'say' : phrases.length ? 'sayOrPress' : 'press', memory, site, values);
  }

  private say({ parts, language }: Worded, memory: Memory, site: Site, tight = false): void {
    const runs = tidy(this.world.runs(memory, parts, site, language)).map(withoutTabs);
    if (!runs.length) return;
    const { voice: name, rate, pitch, volume } = this.world.attributes(site);
    const voice: Voice = { language, name, rate, pitch, volume };
    const last = this.unfinished;
    if (last?.cue.type === 'speech' && sameVoice(last.cue.voice, voice)) {
      // A sentence stays whole across the elements in it; the next one is an utterance of its own.
      if (tight || !SENTENCE_END.test(last.cue.runs.at(-1)?.text ?? '')) {
        (last.cue.runs as Run[]).push(...(tight ? [] : [{ text: ' ' }]), ...runs);
        return;
      }
    }
    this.unfinished = this.push({ type: 'speech', runs, voice }, site);
  }

  private push(cue: Cue, site: Site): Line {
    const line = { cue, state: this.state, site };
    this.lines.push(line);
    this.record.push(line);
    this.unfinished = undefined;
    return line;
  }
}

const sameVoice = (a: Voice, b: Voice): boolean =>
  a.language === b.language &&
  a.name === b.name &&
  a.rate === b.rate &&
  a.pitch === b.pitch &&
  a.volume === b.volume;

/** Drops empty values, and the spaces that they would leave behind. */
function tidy(runs: Run[]): Run[] {
  if (runs.every((run) => run.text)) return runs;
  const kept: Run[] = [];
  for (const [index, run] of runs.entries()) {
    const last = kept.at(-1);
    const next = runs[index + 1]?.text;
    if (run.text) kept.push(last ? run : { ...run, text: run.text.trimStart() });
    else if (last && (next === undefined || /^[\s.,;:!?]/.test(next))) {
      kept[kept.length - 1] = { ...last, text: last.text.trimEnd() };
    }
  }
  return writtenText(kept).trim() ? kept : [];
}
