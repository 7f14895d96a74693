import type { Plugin } from '../../contracts/plugin.js';
import { standardPlugin } from '../../contracts/standard-plugin.js';
import type { Tag } from '../../contracts/tag.js';
import { isName, readAttribute, readList } from '../../language/attribute-values.js';
import { actionTag, elseTag } from './action.js';

const attribute: Tag = {
  description: 'An attribute of the element or file that holds it.',
  raw: true,
  silent: true,
  declare({ head, at }, script) {
    const { name, value = '' } = readAttribute(head?.text ?? '') ?? {};
    if (/\[\[\$/.test(value)) {
      const message =
        'An attribute is plain text, so this lookup is not filled in. Use [[set]] for a value that varies.';
      script.warn('not-literal', message, head?.at ?? at);
    }
    if (name === undefined)
      script.error('bad-attribute', 'Write an attribute as [[@ name: value]].', head?.at ?? at);
    else script.setAttribute(name, value.replace(/\s+/g, ' '), { ...(head?.at ?? at), length: name.length });
  },
};

const location: Tag = {
  description: 'A location: a target for go.',
  words: ['NAME'],
  body: false,
  compile: ({ words: [name] }, script) => name && script.location(name),
};

const section: Tag = {
  description: 'A named scope, and a target for go and detour.',
  words: ['NAME'],
  compile: ({ words: [name] }, script) => name && script.section(name, () => script.body()),
};

const go: Tag = {
  description: 'Jumps to a section or location.',
  words: ['TARGET'],
  body: false,
  compile: ({ words: [target] }, script) => target && script.jump(target),
};

const exit: Tag = {
  description: 'Ends the conversation.',
  body: false,
  compile: (_element, script) => script.exit(),
};

function checkNames(names: string): void {
  const bad = readList(names).find(
    (name) => !name.split('.').every((part, index) => index > 0 || isName(part)),
  );
  if (bad) throw new Error(`"${bad}" is not a name. List names with commas: [[@ expects: name, balance]].`);
}

export const internalPlugin = (): Plugin =>
  standardPlugin(
    'internal',
    {
      name: 'Structure',
      description: 'Comments, attributes, locations, sections, jumps and actions.',
      usage: '[[section help … [[go menu]] ]]',
      tags: ['action'],
    },
    {
      tags: {
        '#': { description: 'A comment.', raw: true, silent: true },
        '@': attribute,
        '!': location,
        section,
        go,
        exit,
        else: elseTag,
      },
      install({ register, registered }) {
        register.tag('action', actionTag(registered.action));
        register.attribute('title', { description: "The script's title.", affects: ['flow'] });
        register.attribute('plugin', {
          description: 'The filters for this script, in order.',
          // The filters run before compiling, and themselves report one that is misplaced.
          affects: [],
        });
        register.attribute('expects', {
          description: 'Variables given from outside.',
          affects: ['values', 'speech'],
          validate: checkNames,
        });
      },
    },
  );
