// The ways of asking not to be called again. They are tried on a normalized clause.

import type { Code } from './vocabulary.js';

interface Requests {
  /** Patterns, in which `{name}` stands for one of the `parts`. */
  readonly asks: readonly string[];
  /**
   * `verb` is to call or pester, `me` is whom, and `things` are the calls. `end` closes a request that
   * sets no limit, so that "don't call me before nine" is none.
   */
  readonly parts: Readonly<Record<string, string>>;
  /** Tried on what comes before the request, and on the request. */
  readonly denies: RegExp;
}

const REQUESTS: Readonly<Record<Code, Requests>> = {
  en: {
    parts: {
      verb: '(?:call|phone|ring|contact|bother|bug|bugg|pester|reach|robocall)(?:ing)?|phoning',
      me: ' (?:me|us|here|(?:this|my|our) (?:number|phone|cell|mobile|house|home|line))',
      things:
        '(?:(?:any|more|of|future|further|these|those|your|the|this|such|automated|phone) )*(?:calls|robocalls|reminders|communications?|contact)',
      end: '(?: (?:ever|again|any ?more|any longer|any further|no more|at all|in (?:the )?future|from you|by a (?:robot|machine)|please|thanks|thank you|ok|okay|bye|goodbye))*(?:$|(?= (?:im not interested|its a business|this is a business|you hear|or ill)))',
    },
    asks: [
      '(?:stop|quit|cease) (?:\\w+ ){0,2}?(?:call(?:ing|s)|phoning|ringing|contacting|texting|bothering|harassing|robocalls)(?! (?:forwarding|waiting))',
      '(?:dont|do not|never) (?:you )?(?:ever )?(?:call|phone|ring|contact|text)(?: (?:me|us|here|(?:this|my) (?:number|phone|house)))?(?: back)?(?: ever| again| anymore| any more| please| thanks| thank you)*$',
      '(?:dont|do not|never) (?:ever )?(?:call|contact) (?:\\w+ ){0,2}(?:again|anymore)',
      '(?:take|get|remove|delete) (?:me|us|my (?:phone )?(?:number|name)|this number) (?:off|from|out) (?:\\w+ ){0,3}(?:lists?|database)',
      '(?:remove|delete|lose) (?:my|this) number$',
      '(?:remove me|take me off)(?: please)?$',
      '(?:be|get) (?:taken off|removed from) (?:\\w+ ){0,3}list',
      '(?:put|add|place|im|am) (?:\\w+ ){0,5}(?:do not|dont|no) call (?:list|registry)',
      'no more (?:\\w+ )?calls',
      '(?:dont|do not) want (?:any more |any |these |your |to (?:get|receive) (?:\\w+ ){0,2})(?:phone )?calls',
      '(?:dont|do not) (?:want|wish) (?:to be (?:called|contacted)|you (?:to call|calling))(?: me| us)?(?: again| anymore)?$',
      'opt (?:me )?out',
      'unsubscribe',
      'leave me alone',
      '(?:(?:asked|told|asking|telling) you|(?<!why )(?:can|could|would) you(?: please| mind)?|(?:rather|prefer|wish)(?: that| if)? you|you are|youre) (?:not|never|didnt|did not|wouldnt|would not)(?: allowed| permitted)?(?: to)? {verb}{me}?{end}',
      '(?:dont|do not|never|refrain from|no right to) (?:ever |keep |be |you dare |try to )*(?!bother$|bug$|reach$){verb}{me}?(?: ill call you)?{end}',
      '(?:(?:dont|do not|no longer|never) (?:ever )?(?:want|wish|consent|need(?= (?:these|your) calls))|(?:prefer|rather) not)(?: to)? (?:(?:(?:get|receive|have) )?{things}|(?:be|get) (?:called|phoned|rung|contacted|bothered)|be on your (?:call |calling )?list|hear from you|(?:you|anyone|anybody) (?:to )?{verb}{me}?){end}',
      '(?:cease|end|stop with|(?<!have )enough(?: with| of)?|^(?:please )?no(?: more)?|(?:remove me|take me off)(?: from)?|discontinue|no further|(?:sick|tired) of|turn off) (?:all )?{things}{end}',
      'cancel (?:all )?(?:these|your|the automated|future) (?:calls|reminders){end}',
      '(?:calls|calling) (?:(?:need|needs|have|has|got) to|must|should) stop',
      '(?:calls|calling(?: me| us)?) (?:please |just )?stop(?: it| them)?{end}',
      '(?:withdraw|revok)\\w* (?:my |our |all )?(?:consent|permission)(?: to (?:call|be called))?{end}',
      '(?:remove|delete|erase|block|lose|take(?= .*number off)) (?:my|our|this) (?:phone )?number(?: off)?{end}',
      '(?:want|like|need|get) (?:to be |to get |to come )?(?:off|out of|removed from) (?:of )?(?:your|this|the) (?:(?:call|calling|contact|phone|mailing) )?(?:list|database)',
      '(?:take|remove|delete|erase) (?:me|us|(?:my|our|this) (?:number|name|details)) (?:off|from|out of) your (?:system|records|files)',
      '(?:stop|quit) (?:trying to )?{verb}{me}{end}',
    ],
    denies:
      /(?<!why )\b(?:dont|not|never|didnt|wont)(?: (?:want|wish|need|have|ask|asked|asking|say|said|saying|tell|telling|mean|like|trying|going|ever|you|to|for))* $|\b(?:if i|did you) $/,
  },
  es: {
    parts: {
      verb: '(?:llam|marqu|marc|habl|contact|molest|telefone)\\w+',
      me: '(?: (?:me|nos))',
      things: '(?:(?:mas|sus|estas|las|tantas|de) )*(?:llamadas|recordatorios)',
      end: '(?: (?:usted|ustedes|nunca|jamas|mas|ya|otra vez|de nuevo|aqui|a este numero|por favor|gracias))*$',
    },
    asks: [
      '(?:deje|dejen|deja|pare|paren|para|dejar) de (?:llamar|molestar|marcar)\\w*',
      'no (?:me |nos )?(?:vuelva[ns]? a (?:llamar|marcar|contactar)\\w*|(?:llame|contacte)[ns]?(?: nunca| mas| otra vez| de nuevo| por favor| a este numero)*$)',
      '(?:quit|borr|elimin|saqu|sac)\\w+ (?:\\w+ ){0,2}de (?:\\w+ ){1,2}listas?',
      '(?:borr|elimin)\\w+ mi numero$',
      'no (?:quiero|deseo) (?:recibir )?(?:mas |sus |estas )?llamadas',
      'no quiero que me (?:llamen?|vuelvan? a llamar)(?: mas)?$',
      'no mas llamadas',
      'dej\\w+ en paz',
      'no{me} (?:sigan? )?(?:(?:llame|marque|contacte|moleste)(?:n|s|is)?|hable[ns]?(?= mas)|llamando|marcando|molestando){end}',
      'no (?:quiero|deseo|autorizo) (?:(?:recibir )?{things}|ser (?:llamad|contactad|molestad)[oa]|que{me} (?:sigan |vuelvan? a )?{verb}){end}',
      '(?:basta|(?:paren?|detengan?|cancelen?|suspendan?)) (?:ya )?{things}{end}',
      '(?:darme|denme|deme|dame|me den|me de) de baja{end}',
      '(?:quit|borr|elimin|saqu|sac)\\w+ (?:\\w+ ){0,2}de (?:su|sus|la|vuestra) (?:base de datos|registros|sistema)',
      '(?:retir|revoc)\\w+ (?:mi|el) (?:consentimiento|permiso|autorizacion){end}',
      'dej(?:e|en|a|ad) de {verb}{end}',
      'no quiero (?:estar|seguir) en (?:su|vuestra|esta) lista',
      '(?:borr|elimin)(?:en?|ad) mis datos{end}',
    ],
    denies: /\b(?:no|nunca)(?: (?:me|nos|quiero|dije|que|tienen?))* $/,
  },
  fr: {
    parts: {
      verb: '(?:r?appel|contact|telephon|derang|harcel)\\w+',
      me: ' (?:m|me|nous)',
      things: '(?:(?:d|de|les|ces|vos) )+(?:appels?|coups de fil)',
      end: '(?: (?:jamais|du tout|ici|(?:a )?ce numero|svp|s il (?:vous|te) plait|merci))*$',
    },
    asks: [
      '(?:arretez|arrete|arreter|cessez|cesser) (?:de |d )(?:m |me |nous )?(?:appeler|telephoner|contacter|harceler|deranger)(?! pas)',
      '(?:arretez|cessez) (?:les|ces|vos) appels(?! pas)',
      '(?<!(?:il|elle|on) (?:ne )?)(?:ne )?(?:m|me|nous) (?:r?appel(?:ez|le|er)|contactez|telephonez|derangez) (?:plus|jamais)(?! tard| tot)(?! pas)',
      'ne plus (?:m |me |etre )(?:r?appele|contacte)\\w*(?! pas)',
      '(?:retir|enlev|supprim|ray|sort|effac)\\w+ (?:\\w+ ){0,2}de (?:votre|vos|la) (?:listes?|fichiers?)(?! pas)',
      'supprimez mon numero$(?! pas)',
      '(?:ne )?(?:veux|souhaite) plus (?:etre (?:appele|contacte)\\w*|(?:recevoir )?(?:d|de vos|vos) appels)(?! pas)',
      'desinscri\\w+(?! pas)',
      'laissez moi tranquille(?! pas)',
      '(?:ne )?(?:veux|souhaite) (?:plus|pas) (?:que vous{me} {verb}|qu on{me} {verb}|etre {verb}|(?:recevoir )?{things}){end}',
      '^(?:plus|assez|stop|marre|arretez avec) {things}{end}',
      '(?:me desabonner|desabonnez moi){end}',
      '(?:foutez|fichez|fous|fiche) (?:moi|nous) la paix',
      '(?:retir|revoqu)\\w+ mon (?:consentement|accord|autorisation){end}',
      '(?:effac|supprim|retir|enlev|oubli)ez (?:mon numero|mes (?:coordonnees|donnees)){end}',
      '(?:ne|n) (?:r?appelez|telephonez) (?:plus|jamais){end}',
      'vous interdis de{me} {verb}{end}',
    ],
    denies: /\b(?:ne|n|pas)(?: (?:me|m|nous|que|vous|dit|de|d))* $/,
  },
  de: {
    parts: {
      verb: '(?:ruf|kontaktier|belastig|nerv|stor)(?:en|e|t)?',
      me: ' (?:mich|uns|hier)',
      things: '(?:(?:die|den|diese|diesen|ihre|ihren|weiteren) )*(?:anrufen?|werbeanrufen?|anruferei)',
      end: '(?: (?:mehr|wieder|langer|bitte|danke))*$',
    },
    asks: [
      'ruf\\w* (?:sie )?(?:\\w+ ){0,3}(?:nicht mehr|nie wieder|nicht wieder|nie mehr) an',
      'rufen sie mich (?:bitte )?nicht an$',
      '(?:nicht mehr|nie wieder) (?:anrufen|anzurufen|angerufen|kontaktier\\w+)',
      'hor\\w* (?:sie )?(?:\\w+ )?auf (?:\\w+ ){0,2}anzurufen',
      '(?:streich|losch|nehm|entfern)\\w+ (?:\\w+ ){0,4}(?:von|aus) (?:ihrer|der|eurer) (?:liste|datenbank)',
      'loschen sie (?:bitte )?meine nummer',
      'keine (?:weiteren )?anrufe mehr',
      'keine weiteren anrufe',
      '(?:will|mochte) keine anrufe',
      'lassen sie mich in ruhe',
      '(?<!(?:das|es|sie|er|ich) ){verb}(?: sie{me}?|{me}) (?:bitte )?(?:nicht|nie)(?: mehr| wieder| langer| weiter)?(?: an)?{end}',
      '(?:mochte|will|wunsche) (?:nicht (?:mehr )?(?:dass (?:sie|ihr){me} (?:noch |weiter |wieder )*(?:anrufen|anruft|kontaktieren)|(?:angerufen|kontaktiert) werden)|keine {things}){end}',
      '(?:unterlassen sie(?: bitte)?|schluss mit|stoppen sie|genug mit) {things}{end}',
      '(?:widerruf\\w+ (?:\\w+ )?meine (?:einwilligung|zustimmung)|ziehe meine (?:einwilligung|zustimmung) zuruck)',
      'trag\\w* (?:sie )?mich (?:bitte )?aus{end}',
      '^(?:bitte )?keine {things}{end}',
      'losch\\w+ (?:sie )?(?:bitte )?meine (?:daten|telefonnummer){end}',
      'verbiete ihnen (?:\\w+ ){0,2}anzurufen',
      'lass\\w* (?:sie )?(?:mich|uns) (?:bitte |endlich )?in ruhe',
      '(?:von|aus) (?:der|ihrer) liste (?:gestrichen|genommen|geloscht|entfernt) werden',
    ],
    denies: /\bnicht(?: (?:gesagt|dass|sie))* $|\bnicht (?:von|aus|auf)\b/,
  },
};

const compiled: Partial<Record<Code, { asks: RegExp; denies: RegExp }>> = {};

export function requestsIn(code: Code): { asks: RegExp; denies: RegExp } {
  const { asks, parts, denies } = REQUESTS[code];
  compiled[code] ??= {
    asks: new RegExp(
      `\\b(?:${asks.join('|').replace(/\{([a-z]+)\}/g, (_, name) => `(?:${parts[name]})`)})\\b`,
    ),
    denies,
  };
  return compiled[code];
}
