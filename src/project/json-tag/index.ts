import type { Plugin, Registered } from '../../contracts/plugin.js';
import type { Builder, Renderer, Tag } from '../../contracts/tag.js';
import { textIn } from '../../files/xml.js';
import { childrenOf, type Element } from '../../language/tree.js';
import { unsafeLink } from '../../plugins/text/links.js';
import { type Declaration, readDeclaration } from './declaration.js';
import { htmlOf } from './html.js';
import { fill, VALUE } from './slots.js';
import { type Occurrence, SsmlWriter } from './ssml.js';

/** The media that are made from what a call says. */
const SPOKEN = ['speech', 'ssml', 'podcast', 'transcript'];

function occurrenceOf({ required, optional }: Declaration, element: Element, script: Builder): Occurrence {
  // Every script has a title, which is never what an element means by its own.
  const titled = childrenOf(element, '@').some(({ head }) => /^title\s*(:|$)/i.test(head?.text ?? ''));
  const names = [...required, ...optional].filter((name) => name !== 'title' || titled);
  const values = new Map(names.map((name) => [name, script.attribute(name)]));
  return { element, script, attribute: (name) => values.get(name) ?? '' };
}

function check({ name: tag, required, html }: Declaration, { element, script, attribute }: Occurrence): void {
  for (const name of required.filter((each) => !attribute(each))) {
    const message = `"${tag}" needs the attribute "${name}". Write [[${tag} [[@ ${name}: …]] …]].`;
    script.error('missing-attribute', message, element.at);
  }
  const content = element.children.map((node) => (node.type === 'text' ? node.text : '')).join('');
  htmlOf(html, attribute, content, (scheme) => script.error('unsafe-link', unsafeLink(scheme), element.at));
}

function render(declaration: Declaration, element: Element, document: Renderer): void {
  const { html, written } = declaration;
  const { attribute } = occurrenceOf(declaration, element, document);
  const [before = '', ...after] = textIn(written).split(VALUE);
  // The template's own words are in its markup already, so they are only for where there is no HTML.
  const beside = (words: string): void => document.html('', () => document.say(fill(words, attribute)));
  document.html(
    (content) => htmlOf(html, attribute, content.trim()),
    () => {
      if (before) beside(after.length ? before : `${before} `);
      document.body();
      if (after.join('')) beside(after.join(''));
    },
  );
}

function tagOf(declaration: Declaration, registered: Registered): Tag {
  const speak = (occurrence: Occurrence): void =>
    new SsmlWriter(occurrence, registered.attribute).write(declaration.spoken);
  return {
    description: declaration.description,
    compile(element, script) {
      const occurrence = occurrenceOf(declaration, element, script);
      check(declaration, occurrence);
      speak(occurrence);
    },
    render: (element, document) =>
      SPOKEN.includes(document.medium)
        ? speak(occurrenceOf(declaration, element, document))
        : render(declaration, element, document),
  };
}

/** The plugin that a JSON file declares. It throws an error that says what is wrong with the file. */
export async function jsonTagPlugin(json: string): Promise<Plugin> {
  const declaration = await readDeclaration(json);
  const { name, description, required, optional } = declaration;
  return {
    manifest: {
      name,
      description,
      usage: `[[${[name, ...required.map((each) => `[[@ ${each}: …]]`), '…'].join(' ')}]]`,
      help: optional.length ? `It may also have: ${optional.join(', ')}.` : undefined,
      tags: [name],
    },
    install: ({ register, registered }) => register.tag(name, tagOf(declaration, registered)),
  };
}
