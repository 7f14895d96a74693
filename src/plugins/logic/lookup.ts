import { type Plugin, standardPlugin, type Tag } from '../../plugin.js';

const lookup: Tag = {
  description: 'The values of names, joined by a space. @name is an attribute.',
  words: ['NAME', 'MORE...'],
  body: false,
  inWord: true,
  compile({ words }, script) {
    for (const [index, { text, nodes, at }] of words.entries()) {
      if (index > 0) script.say(' ');
      // What follows the first dot is the namespace's own affair: a plugin's may take a path or a URL.
      if (nodes.length === 1 && /^(@[\p{L}\p{N}_-]+|[\p{L}\p{N}_]+(\..+)?)$/u.test(text))
        script.lookup(text, at);
      else
        script.error(
          'bad-name',
          `"${text}" is not a name. Use letters, digits and _, with dots into data.`,
          at,
        );
    }
  },
};

export const lookupPlugin = (): Plugin =>
  standardPlugin(
    'lookup',
    {
      name: 'Lookup',
      description: 'Variables, attributes, and facts about the call.',
      usage: '[[$ name]] [[$ call.from]]',
    },
    {
      tags: { $: lookup },
      install({ register }) {
        register.lookup('call', {
          names: [
            'id',
            'sid',
            'from',
            'to',
            'direction',
            'medium',
            'channel',
            'flow',
            'language',
            'outcome',
            'seconds',
            'over',
          ],
          get(path, { call, flow, language }) {
            const channel = call.medium === 'robocall' ? 'phone' : call.medium;
            const name = path.toLowerCase().replace(/^sid$/, 'id');
            // Only what is asked for is read: a document knows its language, but no caller.
            const holder = [{ channel, flow, language }, call].find((facts) => Object.hasOwn(facts, name));
            return holder && Reflect.get(holder, name);
          },
        });
        // A campaign gives `contact` as a variable. On any other call there is no contact.
        register.lookup('contact', { live: true, get: () => undefined });
      },
    },
  );
