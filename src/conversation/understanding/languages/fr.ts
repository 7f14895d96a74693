import type { Language } from './language.js';

export const fr: Language = {
  stance: {
    yes: 'oui|ouais|ouaip|si',
    no: `non|nan, pas du tout, pas vraiment|question|encore|maintenant, en aucun cas, hors de question`,
    right: `vrai|correct|exact|juste|affirmatif|confirme|accepte|interesse|interessee, d accord, est ca|cela|moi,
      est bien ca|cela|moi, le cas, allez|vas y, avez raison`,
    wrong: 'faux|fausse|incorrect|inexact|negatif|refuse|erreur|tort|errone',
    assent: `absolument|exactement|certainement|evidemment|effectivement|volontiers|parfaitement|carrement,
      bien sur|entendu, tout a fait, en effet, avec plaisir, pourquoi pas, sans aucun doute, veux bien`,
    mild: 'ok|okay|parfait|bien|bon|entendu|super|voila|dac, ca marche|va, me va|convient',
    echo: 'lui|elle meme',
    not: 'pas|jamais|aucunement|ni',
    doubt: `peut etre, possible|probablement|depend|bof|hesite|ignore|doute, sais|souviens pas|plus,
      pas sur|sure|certain|certaine, pas tres|trop|vraiment sur|sure, aucune idee, oui et|ou non, peu importe`,
    asking: 'quel|quelle|quand|comment|pourquoi|combien|quoi, est ce',
    but: 'mais|parce|car',
    glue: `je|j|c|ce|ca|cela|est|suis|ne|n|le|la|l|que|qu|un|une|tres|tout|totalement|completement|et|de|me|m,
      pense|crois|dis|dirais|veux|peux|ai|semble|reponse|vous|il|moi|desole|desolee|vraiment|mais,
      pas|aucun probleme|souci, pas de probleme|souci|soucis, pas mal|grave`,
  },
  scope: {
    without: 'non|sans|sauf|aucun|aucune, au lieu, plutot que, veux plus',
    refusal: 'n est pas ca',
    trouble: 'comprends|peux|arrive|trouve pas, pas recu',
    idiom: 'pas de probleme|souci, pourquoi pas, non je|j|c',
  },
  correction: {
    retract: 'non attendez|attends|pardon|plutot, enfin|fait non, me suis trompe|trompee, laissez tomber',
    amend: 'pardon|attendez|attends|enfin, ou plutot, veux|voulais dire, en fait',
  },
  repeat: {
    ask: `repeter|repetez|repete|redire|redites|reecouter, encore une fois, pas compris|entendu|saisi,
      pas bien compris|entendu|saisi, comprends pas, mal entendu|compris, avez vous dit, vous dites,
      vous avez dit, plus lentement|fort`,
    alone: 'pardon|comment|quoi|hein|encore, excusez moi, plait il',
    glue: 'pouvez|pourriez|peux|tu|question|options|choix|les|menu|pardon|excusez|quoi|parlez',
  },
  key: {
    label: 'option|numero|touche|choix|tapez|tape',
    lead: 'le|la|l|je|choisis|veux|prends|c|est|oui',
    star: 'etoile',
    pound: 'diese|carre',
  },
  fillers: 'euh|ben|bah|alors|eh|ah|oh|hum|bonjour|merci|monsieur|madame, s il vous|te plait, merci beaucoup',
  possessives: 'mon|ma|mes|notre|nos',
  alternatives: 'ou',
  plural: /(?<=..[^s])[sx]$/,
  optOut: {
    asks: /\b(?:(?:arretez|arrete|arreter|cessez|cesser) (?:de |d )(?:m |me |nous )?(?:appeler|telephoner|contacter|harceler|deranger)|(?:arretez|cessez) (?:les|ces|vos) appels|(?:ne )?(?:m|me|nous) (?:r?appel(?:ez|le|er)|contactez|telephonez) (?:plus|jamais)(?! tard| tot)|ne plus (?:m |me |etre )(?:r?appele|contacte)\w*|(?:retir|enlev|supprim|ray)\w+ (?:\w+ ){0,2}de (?:votre|vos|la) (?:listes?|fichiers?)|supprimez mon numero$|(?:ne )?(?:veux|souhaite) plus (?:etre (?:appele|contacte)\w*|(?:recevoir )?(?:d|de vos|vos) appels)|desinscri\w+|laissez moi tranquille)\b(?! pas)/,
    denies: /\b(?:ne|n|pas|pourquoi)\b(?: \w+){0,4} $/,
  },
};
