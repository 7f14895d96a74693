import type { Template } from '../../contracts/definition.js';
import type { Plugin } from '../../contracts/plugin.js';
import { standardPlugin } from '../../contracts/standard-plugin.js';
import type { Builder, Tag } from '../../contracts/tag.js';
import { destinationOf } from '../../conversation/destination.js';
import { readDue, readLead } from '../../conversation/due.js';
import { DEFAULT_OPT_OUT_KEY, OPT_OUT, OPTED_OUT, VOICEMAIL } from '../../conversation/outbound.js';
import { readChoice } from '../../language/attribute-values.js';
import { checkOptOutKey } from './key-conflicts.js';

function identify(script: Builder): void {
  const organization = script.attribute('organization');
  if (organization) script.message('opening', { organization: [organization] });
}

function giveCallback(script: Builder): void {
  const number = script.attribute('callback');
  const callback: Template = [{ tag: 'say-as', params: 'phone', content: [number ?? ''] }];
  if (number) script.message('callback', { callback });
}

function optOut(script: Builder): void {
  const done = (): void => {
    script.note('outcome', [OPTED_OUT]);
    script.message('optedOut');
    script.exit();
  };
  const failed = (): void => {
    script.message('optOutFailed');
    script.exit();
  };
  // Listing a number twice is harmless, so a try that a crash cut short is made again.
  script.handOver(OPT_OUT, {
    on: { done, failed: () => script.handOver(OPT_OUT, { on: { done, failed } }) },
  });
}

function leaveVoicemail(script: Builder, message?: () => void): void {
  script.entry(VOICEMAIL, () => {
    script.note('outcome', [VOICEMAIL]);
    identify(script);
    message?.();
    giveCallback(script);
  });
}

/** What every flow with a purpose does on an outbound call, whatever its script says. */
function open(script: Builder): void {
  script.branch({ media: ['robocall'] }, () => {
    const key = script.attribute('optout') ?? DEFAULT_OPT_OUT_KEY;
    identify(script);
    if (key === '*') script.message('optOutStar');
    else script.message('optOutKey', { key: [key] });
    giveCallback(script);
  });
  script.entry(OPT_OUT, () => optOut(script));
}

const voicemail: Tag = {
  description: 'What an outbound call leaves on a machine. It is never part of the normal order.',
  silent: true,
  compile(_element, script) {
    const reason = 'needs a person, and a machine cannot take part in it. Leave only words in a voicemail.';
    leaveVoicemail(script, () => script.forbid(['prompt', 'handover'], reason, () => script.body()));
  },
};

const optout: Tag = {
  description: 'Puts the number on the do-not-call list, confirms it, and ends the call.',
  body: false,
  compile: (_element, script) => optOut(script),
};

export const outboundPlugin = (): Plugin =>
  standardPlugin(
    'outbound',
    {
      name: 'Outbound',
      description: 'The opening, voicemail and opt-out of campaign calls.',
      usage: '[[@ purpose: informational]] [[voicemail …]]',
    },
    {
      tags: { voicemail, optout },
      install({ register, registered }) {
        register.handover(OPT_OUT, { instant: true });
        register.attribute('organization', {
          description: 'Who is calling, by their registered name.',
          affects: ['flow'],
        });
        register.attribute('callback', {
          description: 'The number to call back.',
          affects: ['flow'],
          validate(text) {
            if (destinationOf(text)?.kind !== 'number')
              throw new Error('Write it with its country code, like +12025550100.');
          },
        });
        register.attribute('optout', {
          description: 'The key that opts out.',
          affects: ['flow'],
          validate(key) {
            if (!/^[\d*]$/.test(key)) throw new Error(`"${key}" is not one key from 0 to 9, or *.`);
          },
        });
        register.attribute('purpose', {
          description: 'Why people are called. It makes the script a campaign flow.',
          affects: ['flow'],
          validate: (text) => readChoice(text, ['informational', 'marketing', 'emergency']),
          opens: open,
          closes(script) {
            if (!script.hasEntry(VOICEMAIL)) leaveVoicemail(script);
          },
        });
        register.attribute('due', {
          description:
            "The moment that a campaign's call is about, where the contact is. Nobody is called after it.",
          affects: ['flow'],
          validate: readDue,
        });
        register.attribute('lead', {
          description: 'How long before "due" the calls to a contact begin.',
          affects: ['flow'],
          validate: readLead,
          opens(script, at) {
            if (script.attribute('due') === undefined)
              script.warn(
                'misplaced-attribute',
                '"lead" does nothing without "due". Add [[@ due: contact.date, contact.time]].',
                at,
              );
          },
        });
        register.check('optout-key', (context) => checkOptOutKey(context, registered.type));
      },
    },
  );
