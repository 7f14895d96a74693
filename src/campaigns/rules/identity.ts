import type { Definition } from '../../contracts/definition.js';
import { UserError } from '../../contracts/user-error.js';
import { phoneReader } from '../contacts/phones.js';

const EXAMPLES = { organization: 'Riverside Clinic', callback: '+12025550100', purpose: 'informational' };
const PURPOSES = ['informational', 'marketing', 'emergency'];

/** Why a flow calls, and its callback number's country. Throws unless it says who calls, why, and how to call back. */
export function identityOf({ meta }: Definition): { purpose: string; country?: string } {
  const attributes = meta.scopes[0] ?? {};
  const missing = Object.entries(EXAMPLES).filter(([name]) => !attributes[name]?.trim());
  if (missing.length) {
    const lines = missing.map(([name, example]) => `\n  [[@ ${name}: ${example}]]`).join('');
    const names = missing.map(([name]) => name).join(', ');
    throw new UserError(
      `The flow "${meta.name}" lacks what a campaign needs: ${names}. Add at its top:${lines}`,
    );
  }
  const { callback = '', purpose = '', language = 'en-US' } = attributes;
  if (!PURPOSES.includes(purpose.toLowerCase()))
    throw new UserError(
      `The purpose of "${meta.name}" is "${purpose}". Make it one of: ${PURPOSES.join(', ')}.`,
    );
  // A callback without its country code shows a country only if it is a number where the language is spoken.
  const region = /[-_]([A-Z]{2})$/i.exec(language)?.[1];
  const number = phoneReader(callback.includes('+') ? undefined : region)(callback);
  return { purpose: purpose.toLowerCase(), country: 'reason' in number ? undefined : number.country };
}
