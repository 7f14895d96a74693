import { held, type Site } from './expressions.js';
import { clause, element, escaped, word } from './markup.js';
import type { Section } from './section.js';
import { needsCaller } from './survey.js';
import { termOf } from './templates.js';

const LONGEST_NAME = 64;

/** A workflow's queue is named after its SID, so all the flows that use the workflow share the queue. */
function nameOf(site: Site): string {
  const { section } = site;
  const named = section.setting('queue_name');
  const workflow = section.setting('workflow') || section.setting('workflow_sid');
  const written = section.survey.withConstants(named || workflow).replace(/^\$\{(\w+)\}$/, '$1') || 'agents';
  const varies = /\{[{%]/.test(written);
  const name = varies ? written : written.slice(0, LONGEST_NAME);
  if (workflow || !named)
    section.mark(
      `Flex and TaskRouter have no equivalent. The caller waits in the queue "${name}": give your agents a script with a dequeue, or put a transfer here.`,
    );
  else if (name !== written) section.mark(`The queue "${written}" is named ${name} here. Tell its agents.`);
  return varies ? element('$', held(termOf(written, site), site)) : word(name);
}

/** Hold music that is a sound file. A URL that gives TwiML is left to be marked. */
function musicOf(section: Section): string[] {
  return ['wait_url', 'waitUrl'].flatMap((property) => {
    const url = String(section.widget.properties[property] ?? '');
    if (!/^https?:\/\/[^\s{]+\.(mp3|wav)$/i.test(url) || !URL.canParse(url)) return [];
    return element('play', escaped(new URL(section.setting(property)).href));
  });
}

/** Enqueue Call and Send to Flex. */
export function enqueue(section: Section): string[] {
  const site: Site = { section, before: [] };
  const name = nameOf(site);
  const unheard = [...section.survey.from(section.next('callComplete'))].find(needsCaller);
  if (unheard)
    section.mark(
      `The call ends with the agent's conversation, so the caller does not get to "${unheard.name}".`,
    );
  const waiting = section.onEnding('callComplete');
  const [refused, broken] = [section.next('failedToEnqueue'), section.next('callFailure')];
  if (refused && broken && refused !== broken)
    section.mark(`A queue fails in one way, which leads to "${refused}" and never to "${broken}".`);
  section.yields = true;
  return [
    ...site.before,
    ...waiting,
    ...clause(`queue ${name}`, musicOf(section)),
    section.go(refused ?? broken),
  ];
}
