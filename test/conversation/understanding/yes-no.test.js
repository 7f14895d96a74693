import { describe, expect, it } from 'vitest';
import { asksToOptOut } from '../../../src/conversation/understanding/opt-out.js';
import { misread, optionsOf } from './ask.js';

const reads = (name, rows, options = optionsOf('1, yes', '2, no', 'keyword agent'), language = 'en-US') =>
  it(name, async () => expect(await misread({ options, language }, rows)).toEqual([]));

describe('a yes/no question', () => {
  reads('hears the ways of saying yes', [
    [
      '<yes>',
      `Yes. | YES | Yes, please. | uh-huh | sure thing | that's not false | affirmative | you're not wrong | I do
      | sure, no problem | why not | sounds good to me | I think so | yes I moved house last week | no, wait, yes | 1
      | sure, I'll be there | okay then | you have got it right | that's the truth | I'm sure that's so | it sure is
      | I couldn't agree more | yes, I don't mind | yes and get me an agent | I would say that holds true | yeah I guess
      | that checks out | I'm in | you are one hundred percent correct | that happens to be true | yes, again | affirmitive
      | I can't argue with that | um yes it is | that is indeed the correct one | yes that's what you said | what you said is true`,
    ],
  ]);
  reads('hears the ways of saying no', [
    [
      '<no>',
      `No. | nah | I'd say that's incorrect | I don't think so | absolutely not | of course not | no, I'm good
      | that can't be right | I disagree | not right now | I'd rather not | yes, no wait, no | yes, actually no | ok no
      | no I moved house | no, that's fine | I'm not interested | that is far from true | hell no | no, not again
      | that is anything but correct  | that's no longer true | there's no truth to that
      | I don't agree | nothing could be further from the truth | no no no | no, sorry | I don't want that | never
      | that isn't even close to right | you got that wrong | I'm going to have to say no | no I don't think so
      | certainly not that's wrong | that's so wrong | I meant no
      | no, actually, that's okay | the correct answer is no | none of that is true | that would be a negatory | that is demonstrably false | no, that's all | no that's it`,
    ],
  ]);
  reads('takes neither doubt nor other talk for an answer', [
    [
      'nomatch',
      `Yesterday. | maybe | I'm not sure | no problem | no idea | yes and no | probably not | yeah no
      | I didn't say yes | is that right | there is no water | no one told me | what is the right way to boil an egg
      | good morning | turn right | I'm not so sure that's true | I can't be certain | I have no way of knowing
      | I'm not really able to say | I don't have an opinion | I couldn't tell you | could go both ways | I can't confirm or deny
      | ok what's the weather | I'm good | I don't want to answer that | not that I can say for sure | right, no, maybe
      | okay but not today please hold on I can't decide | I haven't got a clue | I'm not ready to say | I don't have that
      | I can't say that I know | there is no way that's wrong | I'm not totally positive
      | I'm not that sure | I'm not actually sure | I'm not at all sure | I can't be positive | I'm not completely 100% sure | I'm not really too sure | not right or wrong | my car does not start | it is true if you like`,
    ],
    ['<agent>', 'okay, an agent please'],
  ]);
  reads('hears a request to repeat', [
    [
      'repeat',
      `I didn't catch that | what? | Sorry? | pardon me | come again | could you go over that once more
      | what did you say | no, say that again | I can't hear you | you're breaking up | would you mind repeating it
      | what were the options | tell me what you just said | sorry, what was that | can you say that a bit slower
      | I wasn't paying attention | I did not quite get that | remind me what you said | what's that you said`,
    ],
    [
      'nomatch',
      "my pipe burst again | I missed my bus | don't repeat that | how do I repeat a song on my phone",
    ],
  ]);
  reads(
    "keeps an author's phrases beside yes and no",
    [
      ['<yes>', 'confirm | yes, confirm | yep'],
      ['<no>', "don't confirm | nope"],
      ['<reschedule>', 'ok, reschedule | I need to reschedule'],
      ['nomatch', "don't reschedule"],
    ],
    optionsOf('yes, confirm', 'no', 'reschedule'),
  );
  reads(
    'understands Spanish',
    [
      [
        '<sí>',
        'Sí. | claro que sí | por supuesto | así es | de acuerdo | está bien | no es falso | cómo no | yes | creo que sí',
      ],
      [
        '<no>',
        'no | no, gracias | claro que no | no es correcto | creo que no | para nada | no quiero | no, está bien',
      ],
      [
        'nomatch',
        'no sé | tal vez | no estoy segura | no hay problema | no tengo agua | no sé si es correcto',
      ],
      ['repeat', '¿Mande? | ¿puede repetir, por favor? | no le entendí | otra vez'],
    ],
    optionsOf('sí', 'no'),
    'es-MX',
  );
  reads(
    'understands French',
    [
      ['<oui>', "ouais | bien sûr | d'accord | c'est ça | tout à fait | ce n'est pas faux | mais oui"],
      [
        '<non>',
        "non merci | pas du tout | ce n'est pas vrai | je ne pense pas | bien sûr que non | pas d'accord",
      ],
      ['nomatch', 'peut-être | je ne sais pas | pas de problème | je ne suis pas sûr'],
      ['repeat', "pardon ? | pouvez-vous répéter | je n'ai pas compris"],
    ],
    optionsOf('oui', 'non'),
    'fr-FR',
  );
  reads(
    'understands German',
    [
      ['<ja>', 'ja bitte | genau | das stimmt | natürlich | auf jeden Fall | das ist nicht falsch'],
      ['<nein>', 'nein danke | nö | das stimmt nicht | natürlich nicht | ich glaube nicht | auf keinen Fall'],
      ['nomatch', 'vielleicht | ich weiß nicht | kein Problem | ich bin mir nicht sicher'],
      ['repeat', 'wie bitte? | können Sie das wiederholen | das habe ich nicht verstanden'],
    ],
    optionsOf('ja', 'nein'),
    'de-DE',
  );
  reads(
    'lets yes and no stand in an untranslated script',
    [
      ['<yes>', 'claro | yeah'],
      ['<no>', 'para nada'],
      ['nomatch', 'no sé'],
    ],
    optionsOf('yes', 'no'),
    'es-MX',
  );
});

describe('asking not to be called', () => {
  const cases = [
    [
      'en-US',
      `Stop calling me! | take me off your list | do not call again | don't ever call this number again | no, stop calling
      | please remove my number from your calling list | put me on your do not call list | I don't want any more calls | unsubscribe
      | I'm not interested stop calling me | I don't want this take me off your list | why don't you stop calling me`,
      `cancel | stop | don't stop calling me | don't take me off your list | I do not want to opt out | call me later
      | don't call me before noon | I didn't say stop calling | stop call forwarding | no, call me again | don't, please, stop by`,
    ],
    [
      'es-MX',
      'dejen de llamarme | no me llamen más | quítenme de su lista | no vuelva a llamar | stop calling me',
      'no dejen de llamarme | cancelar | no me quiten de la lista | no, llame otra vez',
    ],
    [
      'fr-FR',
      "arrêtez de m'appeler | ne m'appelez plus | retirez-moi de votre liste",
      "n'arrêtez pas de m'appeler | annuler | ne me retirez pas de votre liste | vous me rappelez plus tard",
    ],
    [
      'de-DE',
      'rufen Sie mich nicht mehr an | hören Sie auf, mich anzurufen | streichen Sie mich von Ihrer Liste',
      'streichen Sie mich nicht von der Liste | abbrechen | rufen Sie mich später an',
    ],
  ];
  it.each(cases)('is told from its negation and from other talk in %s', (language, asks, others) => {
    const list = (text) => text.split(/\s*\|\s*/);
    expect(list(asks).filter((speech) => !asksToOptOut(speech, language))).toEqual([]);
    expect(list(others).filter((speech) => asksToOptOut(speech, language))).toEqual([]);
  });
});
