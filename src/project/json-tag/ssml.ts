import { KINDS } from '../../built-in/say-as/reading.js';
import { messageOf } from '../../contracts/logger.js';
import type { Registered } from '../../contracts/plugin.js';
import type { Builder } from '../../contracts/tag.js';
import { textIn, type XmlElement } from '../../files/xml.js';
import { readDuration } from '../../language/attribute-values.js';
import type { Element, Node } from '../../language/tree.js';
import { fill, VALUE } from './slots.js';

const LONGEST_BREAK = 10_000;
const STRENGTHS = new Map(
  Object.entries({ none: 0, 'x-weak': 0, weak: 250, medium: 500, strong: 750, 'x-strong': 1000 }),
);
/** The kinds of `say-as` that SSML names differently. */
const SPELLINGS = new Map(
  Object.entries({ 'spell-out': 'characters', cardinal: 'number', telephone: 'phone', currency: 'money' }),
);

/** Elements that leave their words as they are. */
const PLAIN = ['speak', 'mark', 'w', 'emphasis'];

const kindOf = (name: string): string | undefined =>
  SPELLINGS.get(name) ?? KINDS.find((kind) => kind === name);

/** One element that is being compiled. */
export interface Occurrence {
  readonly element: Element;
  readonly script: Builder;
  attribute(name: string): string;
}

/**
 * Compiles SSML to the language's own pauses, emphasis and readings, and passes none of it through. So each
 * voice and channel does what it can with it, as it does with a script.
 */
export class SsmlWriter {
  /** Whether the template has had a place for the element's content. */
  private placed = false;

  constructor(
    private readonly occurrence: Occurrence,
    private readonly attributes: Registered['attribute'],
  ) {}

  write(template: XmlElement): void {
    const { script, element } = this.occurrence;
    this.content(template);
    if (this.placed || !element.children.length) return;
    if (textIn(template).trim()) script.say(' ');
    script.body();
  }

  private content({ children }: XmlElement): void {
    for (const child of children) {
      if (typeof child === 'string') this.occurrence.script.body(this.nodesOf(child));
      else this.element(child);
    }
  }

  private element(node: XmlElement): void {
    const { script } = this.occurrence;
    const { name } = node;
    const inner = (): void => this.content(node);
    const get = (attribute: string): string => this.literal(node.attributes[attribute] ?? '');
    if (name === 'break') this.pause(get('time'), get('strength'));
    else if (name === 'emphasis' && !['none', 'reduced'].includes(get('level'))) {
      script.emphasise(get('level') === 'strong' ? 'strong' : 'moderate', inner);
    } else if (name === 'prosody') {
      this.scope({ rate: get('rate'), pitch: get('pitch'), volume: get('volume') }, inner);
    } else if (name === 'voice') this.scope({ voice: get('name') }, inner);
    else if (name === 'lang') this.scope({ language: get('xml:lang') }, inner);
    else if (name === 'sub') this.reading(node, get('alias'));
    else if (name === 'phoneme' && ['', 'ipa'].includes(get('alphabet'))) this.reading(node, get('ph'));
    else if (name === 'say-as' && kindOf(get('interpret-as')))
      this.reading(node, kindOf(get('interpret-as')));
    else if (name === 'audio' && /^https?:/i.test(get('src')) && URL.canParse(get('src'))) {
      script.play({ url: new URL(get('src')).href, text: script.text(this.nodesOf(textIn(node))) });
    } else if (name === 'p' || name === 's') {
      script.paragraph();
      inner();
      script.paragraph();
    } else {
      if (!PLAIN.includes(name)) this.lose(`its <${name}>`);
      inner();
    }
  }

  private nodesOf(template: string): Node[] {
    const { element, attribute } = this.occurrence;
    return template.split(VALUE).flatMap((piece, index): Node[] => {
      const text = fill(piece, attribute).replace(/\s+/g, ' ');
      this.placed ||= index > 0;
      return [...(index > 0 ? element.children : []), { type: 'text', text, at: element.at }];
    });
  }

  private literal(template: string): string {
    if (!template.includes(VALUE)) return fill(template, this.occurrence.attribute);
    const { script, element } = this.occurrence;
    const parts = script.text(this.nodesOf(template));
    if (parts.every((part) => typeof part === 'string')) return parts.join('');
    script.error('not-literal', `The content of "${element.tag}" must be plain text.`, element.at);
    return '';
  }

  private pause(time: string, strength: string): void {
    let ms = STRENGTHS.get(strength) ?? 500;
    try {
      if (time) ms = Math.min(readDuration(time), LONGEST_BREAK);
    } catch (error) {
      this.lose('that length of break', messageOf(error));
    }
    this.occurrence.script.say(' ');
    if (ms > 0) this.occurrence.script.pause(ms);
  }

  /** `sub`, `phoneme` and `say-as` have the same names in SSML as in a script. */
  private reading(node: XmlElement, params: string | undefined): void {
    const { script } = this.occurrence;
    const content = script.text(this.nodesOf(textIn(node)));
    script.say(...(params ? [{ tag: node.name, params, content }] : content));
  }

  private scope(attributes: Readonly<Record<string, string>>, block: () => void): void {
    const { script, element } = this.occurrence;
    const group: Element = { type: 'element', tag: '', words: [], children: [], at: element.at };
    const children = Object.entries(attributes).flatMap(([name, value]) => {
      if (!value) return [];
      try {
        this.attributes.get(name)?.validate?.(value);
        return { ...group, tag: '@', head: { text: `${name}: ${value}`, nodes: [], at: element.at } };
      } catch (error) {
        this.lose(`that ${name}`, messageOf(error));
        return [];
      }
    });
    script.inside({ ...group, children }, block);
  }

  private lose(what: string, mend = 'docs/reference/plugins.md lists what it can use.'): void {
    const { script, element } = this.occurrence;
    const message = `The ssml of "${element.tag}" cannot use ${what}, so its words are said without it. ${mend}`;
    script.warn('unsupported-ssml', message, element.at);
  }
}
