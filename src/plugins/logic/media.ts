import { didYouMean, elseOf, type Plugin, readList, standardPlugin } from '../../plugin.js';

const MEDIA = (
  'phone robocall sms chat terminal robotic webpage website interactive slides email message ' +
  'transcript speech podcast'
).split(' ');

export const mediaPlugin = (): Plugin =>
  standardPlugin(
    'media',
    {
      name: 'Media',
      description: 'Text for some media only.',
      usage: '[[media phone, chat [[ … ]] ]]',
      tags: ['media'],
    },
    {
      install({ register, registered }) {
        register.tag('media', {
          description: 'The body counts only in these media, and its else in all others.',
          head: 'MEDIA',
          clauses: ['else'],
          compile(element, script) {
            const { head, at } = element;
            const media = readList(head?.text.toLowerCase() ?? '');
            const known = [
              ...MEDIA,
              ...registered.plugins.flatMap(({ manifest }) => manifest.mediaTypes ?? []),
            ];
            for (const medium of media.filter((name) => !known.includes(name))) {
              const [first = ''] = medium.split(' ', 1);
              const mend = known.includes(first)
                ? `Put the text on a new line, or in a group: [[media ${first} [[ … ]] ]].`
                : didYouMean(medium, known, `The media are: ${[...new Set(known)].join(', ')}.`);
              script.error('unknown-medium', `There is no medium "${medium}". ${mend}`, head?.at ?? at);
            }
            script.branch({ media }, () => script.body(), elseOf(element, script));
          },
        });
      },
    },
  );
