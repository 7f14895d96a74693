// The written media. Each loads its code only when it is built.

import type { Plugin } from '../../contracts/plugin.js';
import { standardPlugin } from '../../contracts/standard-plugin.js';
import { medium } from './medium.js';
import { webpagePlugin } from './webpage-plugin.js';

export const slidePlugin = (): Plugin =>
  medium(
    'slides',
    { name: 'Slides', description: 'A reveal.js deck, with the narration as notes.' },
    async () => (await import('./slides.js')).slides,
  );

const emailPlugin = (): Plugin =>
  medium(
    'email',
    { name: 'Email', description: 'An .eml file with HTML and text parts.' },
    async () => (await import('./email.js')).email,
    ({ register }) =>
      register.attribute('sender', {
        description: 'The address that its mail comes from.',
        affects: ['flow'],
        validate(address) {
          if (!/^[^\s@<>,;"]+@[^\s@<>,;"]+$/.test(address))
            throw new Error('Write one address, like news@example.org.');
        },
      }),
  );

const messagePlugin = (): Plugin =>
  medium(
    'message',
    { name: 'Message', description: 'Plain text, with its count of SMS segments.' },
    async () => (await import('./message.js')).message,
  );

const transcriptPlugin = (): Plugin =>
  medium(
    'transcript',
    { name: 'Transcript', description: 'A script for proof-reading, or a stored call, as text.' },
    async ({ registered }) => {
      const { transcript } = await import('./transcript.js');
      return (media) => transcript(media, registered.transcript);
    },
    ({ register }) =>
      register.transcript('text', async (lines) => (await import('./transcript-formats.js')).asText(lines)),
  );

export const htmlTranscriptPlugin = (): Plugin =>
  standardPlugin(
    'html-transcript',
    { name: 'HTML transcript', description: 'A transcript as a web page.' },
    {
      install: ({ register }) =>
        register.transcript('html', async (lines) => (await import('./transcript-formats.js')).asHtml(lines)),
    },
  );

export const documentPlugins = (): Plugin[] => [
  webpagePlugin(),
  slidePlugin(),
  emailPlugin(),
  messagePlugin(),
  transcriptPlugin(),
  htmlTranscriptPlugin(),
];
