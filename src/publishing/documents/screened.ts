// A script's document for its readers: without what they may not see, and with a word to the author about it.

import { Report } from '../../compiler/report.js';
import type { Definition } from '../../contracts/definition.js';
import type { Document } from '../../contracts/media.js';
import { isOn } from '../../language/attribute-values.js';
import { Privacy } from '../privacy/privacy.js';
import { pruned } from '../privacy/prune.js';
import { CHECK, LOOKUP } from '../privacy/reach.js';
import { documentOf } from './document.js';
import type { Work } from './rendering.js';
import { withoutDeadEnds, withoutLiveText } from './trim.js';

export interface Screened {
  readonly document: Document;
  /** The machine, without what the document leaves out for a check. */
  readonly definition: Definition;
  /** Whether anything is left out for lying behind a gate, and whether anything is left out at all. */
  readonly guarded: boolean;
  readonly partial: boolean;
  /** The imported data that it shows values of. */
  readonly imported: readonly string[];
}

const WHY = {
  [CHECK]: 'this secret, password or check of the caller',
  [LOOKUP]: 'this step that tells callers apart',
};

async function privacyOf(work: Omit<Work, 'screening'>): Promise<Privacy | undefined> {
  const { compiled, flow, medium, variables: given, lookups } = work;
  const { registry, definition } = flow;
  const forks = Object.values(definition.states).some(({ meta }) => meta.kind === 'branch' || meta.wait);
  if (!forks || isOn(definition.meta.scopes[0]?.public)) return undefined;
  // Only asking tells whether a plugin's lookup needs a call.
  if ([...registry.owners.lookup.values()].some(({ standard }) => !standard))
    await documentOf({ ...work, searches: new Set(), screening: {} }, '', new Report());
  return new Privacy(compiled, medium, { registry, given, isAnswered: (name) => lookups.answered.has(name) });
}

/**
 * A site shows only what every caller can hear. Another build leaves out what lies behind a check, and warns of
 * what lies behind a look-up. A transcript is for proof-reading, so it only warns.
 */
export async function screened(
  work: Omit<Work, 'screening'>,
  name: string,
  forSite: boolean,
  report: Report,
): Promise<Screened> {
  const { flow, medium } = work;
  const privacy = await privacyOf(work);
  const least = forSite ? LOOKUP : medium === 'transcript' ? undefined : CHECK;
  const timeless = forSite && medium === 'website';
  const { document: whole, screen } = await documentOf(
    { ...work, screening: { privacy, least, timeless } },
    name,
    report,
  );

  const gates = [...screen.met.values()];
  for (const gate of gates) {
    const why = WHY[gate.strength === CHECK ? CHECK : LOOKUP];
    const message = screen.withholds(gate)
      ? `What lies behind ${why} is left out. If anyone may read it, put [[@ public]] around it.`
      : `What lies behind ${why} is in the ${medium} output. Share it with care, or mark it [[@ public]].`;
    report.warn('private-text', message, gate.at);
  }
  const guarded = gates.some((gate) => screen.withholds(gate));
  const timelessBlocks = timeless ? withoutLiveText(whole.blocks) : undefined;
  const partial = guarded || screen.dropped > 0 || timelessBlocks?.changed === true;
  const blocks = timelessBlocks?.blocks ?? whole.blocks;
  const declared = (attribute: string): boolean => flow.registry.attribute.has(attribute);
  return {
    document: partial ? { ...whole, blocks: withoutDeadEnds(blocks) } : whole,
    definition:
      least && privacy?.hasChecks
        ? pruned(privacy, work.compiled.definition, declared)
        : work.compiled.definition,
    guarded,
    partial,
    imported: [...screen.shown],
  };
}
