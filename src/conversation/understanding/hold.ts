import type { Heard } from './normalize.js';
import { tableOf } from './phrase-table.js';
import type { Vocabulary } from './vocabulary.js';

/** `wait` asks for time. `glue` is what goes with it: "sorry, hang on while I find my card". */
const TABLES = {
  en: tableOf({
    wait: `wait, hold|hang on, hold up|please, please hold, bear with me, stand by,
      a|one|1 sec|second|moment|mo|minute|min|tick|bit|jiffy, a few|couple seconds|minutes|secs,
      give me two|2|three|3|five|5|ten|10 minutes|seconds|secs|ticks, couple of seconds|minutes|secs,
      let me check|see|look|think|find|get|grab, im looking|checking|thinking|getting, still looking|checking,
      i need|have to find|get|check|look|grab, go get|find|grab, while i find|get|check|look|grab`,
    glue: `just|give|gimme|me|please|ok|okay|yes|yeah|sorry|can|could|will|would|you|for|here|there|it|that|up|my|the,
      i|ill|im|need|and|oh|um|uh|er|hmm|well|now|right|thanks|card|number|bill|calendar|diary|pen|account|glasses`,
  }),
  es: tableOf({
    wait: `espere|espera|espereme|esperame|aguarde, un momento|momentito|segundo|segundito|minuto|minutito,
      dejeme|dejame ver|buscar|pensar|revisar, estoy buscando|pensando|revisando`,
    glue: 'por|favor|deme|dame|solo|perdon|disculpe|ay|eh|a|ver|lo|la|el|mi|que|busco|tarjeta|numero|bueno',
  }),
  fr: tableOf({
    wait: `attendez|attends|patientez, un instant|moment, une seconde|minute, deux secondes|minutes,
      ne quittez pas, je cherche|regarde|verifie|reflechis, laissez moi voir|chercher|reflechir|verifier`,
    glue: 's|il|vous|plait|juste|pardon|euh|alors|donnez|moi|ma|mon|le|la|carte|numero|ca',
  }),
  de: tableOf({
    wait: `warte|warten|moment|momentchen|augenblick|sekunde, eine minute, bleiben sie dran,
      ich suche|schaue|schau|uberlege, ich muss nachsehen|nachschauen|suchen`,
    glue: 'sie|bitte|mal|ein|einen|eine|kurz|nur|noch|ah|ahm|entschuldigung|gerade|nach|meine|die|karte|nummer',
  }),
};

/**
 * Whether the caller asks for time: `surely` when that is all they say, and `perhaps` when they say more, which
 * may be an answer.
 */
export function asksToWait({ words }: Heard, { code, scope }: Vocabulary): 'surely' | 'perhaps' | undefined {
  const found = TABLES[code].scan(words);
  const request = found.find(({ value }) => value === 'wait');
  // "I can't wait", "I don't want to hold on".
  if (!request || scope.scan(words.slice(0, request.start)).some(({ value }) => value !== 'but'))
    return undefined;
  return found.reduce((sum, { start, end }) => sum + end - start, 0) === words.length ? 'surely' : 'perhaps';
}
