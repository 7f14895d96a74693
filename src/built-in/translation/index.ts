import type { Plugin } from '../../contracts/plugin.js';
import { standardPlugin } from '../../contracts/standard-plugin.js';
import type { Tag } from '../../contracts/tag.js';
import { languageOf } from '../../conversation/machine/world.js';
import { type Catalogue, loadCatalogue, usable } from '../../conversation/speech/catalogue/load.js';
import { baseOf } from '../../conversation/speech/translation.js';
import { readLanguage } from '../../language/attribute-values.js';
import { writePo } from './po.js';

const tag: Tag<Catalogue> = {
  description: "Goes on in another language, from the script's catalogue.",
  words: ['LANGUAGE'],
  body: false,
  async load({ words: [word] }, loader) {
    return /^[a-z]{2,3}([-_]\w+)?$/i.test(word?.text ?? '')
      ? loadCatalogue(readLanguage(word?.text ?? ''), loader)
      : undefined;
  },
  compile({ words: [word], at }, script, catalogue) {
    const language = readLanguage(word?.text ?? '');
    script.note('language', [language]);
    script.afterwards((definition) => {
      const { catalogues, scopes, name } = definition.meta;
      if (catalogue) catalogues[language] ??= usable(catalogue, language, definition, script);
      else if (baseOf(language) !== baseOf(languageOf(scopes[0] ?? {}))) {
        const file = `${name}.${baseOf(language)}.po`;
        const mend = `Make it with: wordscript export ${name}.ws --format po --language ${language} --out ${file}`;
        script.warn(
          'missing-translation',
          `There is no ${file} beside the script, so nothing is translated. ${mend}`,
          at,
        );
      }
    });
  },
};

export const translationPlugin = (): Plugin =>
  standardPlugin(
    'translation',
    {
      name: 'Translation',
      description: 'Gettext catalogues.',
      usage: '[[language es-MX]]',
      exportTypes: ['po'],
    },
    { tags: { language: tag }, install: ({ register }) => register.export('po', writePo) },
  );
