import { askedBy } from '../contracts/answer-type.js';
import type { Collect } from '../contracts/definition.js';
import type { PluginContext } from '../contracts/plugin.js';
import { STANDARD_TYPES } from '../conversation/understanding/values/types.js';

/** Registers the standard answer types, and the `collect` tag, which says a value back as its type declares. */
export function registerTypes({ register, registered, logger }: PluginContext): void {
  for (const [name, type] of Object.entries(STANDARD_TYPES)) register.type(name, type);
  register.tag('collect', {
    description: 'A free answer, into a variable.',
    words: ['NAME', 'TYPE'],
    clause: true,
    read(text, params, { language, attributes }) {
      const collect = params as Pick<Collect, 'type' | 'attributes'>;
      const { readBack } = registered.type.get(collect.type) ?? {};
      if (typeof readBack !== 'function') return undefined;
      try {
        const said = readBack(text, askedBy(collect, language, attributes));
        return typeof said === 'string' ? { text: said } : { text: said.text, spoken: said.spoken };
      } catch {
        // Its message may quote a secret value.
        logger.error(
          {},
          `The answer type "${collect.type}" failed in readBack(), so the value is said as it stands.`,
        );
        return undefined;
      }
    },
  });
}
