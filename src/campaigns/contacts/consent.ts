import { columnName } from '../../language/column-name.js';

const CONSENT_COLUMN =
  /^(?:(?:has|call|phone|voice|patient|customer|contact)_?)?(?:consent(?:ed|imiento|ement)?|opt(?:ed)?_?in|einwilligung)(?:_(?:given|status|to_calls?|y_n|yes_no))?$/;
const OBJECTION_COLUMN = /^(?:do_?not_?call|dnc|opt(?:ed)?_?out)$/;
const NO =
  /^(?:n|f|0+(?:_0+)?|off|nein|nee|não|nao|nej|nie|нет|fals[eoc]h?|falsch|faux|(?:no|non|nope|never|dont|do_not|did_not)(?:_.*)?)$|revok|withdr[ae]w|declin|refus|denied|reject|cancel|unsubscr|opt(?:ed)?_?out|stop|dnc/;
const UNSURE =
  /^(?:|n_?a|nan|nil|null|none|tb[acd]|maybe|ref|value)$|unknown|unsure|pending|await|expired|(?:^|_)not_/;

export const isConsentColumn = (name: string): boolean => CONSENT_COLUMN.test(name);

/** A column in which a yes means that the contact must not be called. */
export const isObjectionColumn = (name: string): boolean => OBJECTION_COLUMN.test(name);

/** What a cell of consent says. Words that are no denial and no doubt, such as `web form`, say how it was given. */
export function answerIn(cell: string): 'yes' | 'no' | undefined {
  if (cell === 'yes' || /^[✓✔☑✅]/u.test(cell)) return 'yes';
  const words = columnName(cell);
  if (NO.test(words)) return 'no';
  return UNSURE.test(words) ? undefined : 'yes';
}

/** Whether a cell of an objection column is ticked. */
export const objects = (cell: string): boolean =>
  cell !== '' && !/^(?:n|no|non|nein|f|false|0|-|n\/a|none|null)$/i.test(cell);
