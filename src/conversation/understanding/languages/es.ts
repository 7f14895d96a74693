import type { Language } from './language.js';

export const es: Language = {
  stance: {
    yes: 'si|sip|simon|aja|sipi',
    no: `nop|nel|jamas, para nada, de ninguna manera|forma, de ningun modo, ni hablar|modo|loco|loca, en absoluto,
      no gracias|senor|senora, todavia|aun|ahora|mejor no, que va`,
    right: `correcto|correcta|cierto|verdad|verdadero|afirmativo|confirmo|confirmado|acepto|adelante, de acuerdo,
      asi|eso es, es asi|eso, soy yo, tiene|tienes razon, me interesa`,
    wrong:
      'incorrecto|incorrecta|falso|falsa|negativo|equivocado|equivocada|mentira|mal|error|erroneo|rechazo',
    assent: `claro|exacto|exactamente|efectivamente|seguro|obvio|obviamente|definitivamente|absolutamente,
      por supuesto, desde luego, como no, sin duda, por que no, con gusto, en efecto`,
    mild: 'vale|ok|okay|bien|bueno|perfecto|dale|sale|va|listo|genial|excelente|orale|andale|venga',
    echo: 'lo soy|es|quiero, el|ella habla',
    not: 'no|nunca|tampoco|ni',
    doubt: `quiza|quizas|depende|posiblemente|probablemente|dudo, tal vez, a lo mejor, puede ser|que, no se|sabria,
      no lo se, no estoy seguro|segura, no estoy muy|tan seguro|segura, ni idea, no tengo idea, no tengo ni,
      quien sabe, no recuerdo, no me acuerdo, mas o menos, si y|o no, da igual`,
    asking: 'cual|cuando|donde|quien|cuanto|como, por que',
    but: 'pero|sino|porque|aunque',
    glue: `yo|me|lo|la|el|es|esta|estoy|son|soy|eso|esto|que|un|una|muy|todo|totalmente|completamente|y|de|por|a,
      creo|digo|diria|parece|quiero|necesito|puedo|tengo|gustaria|respuesta|usted|ya|asi|nada|mas|ahora|hoy,
      lo siento, no hay problema, sin|ningun problema, no pasa nada, no importa, no se preocupe`,
  },
  scope: {
    without: 'sin|excepto|salvo, todo menos, en vez|lugar de',
    refusal: 'no es eso',
    trouble: 'no puedo|entiendo|recibi|encuentro|funciona',
    idiom: 'no hay problema, por que no, como no, sin duda',
  },
  correction: {
    retract: 'no espere|espera|perdon|mejor, mejor dicho, me equivoque, olvidelo|corrijo',
    amend: 'perdon|espere|espera|digo|mejor, quiero|quise decir, mas bien, en realidad',
  },
  repeat: {
    ask: `repita|repite|repetir|repitalo|repitelo|repitame|repiteme|repetirlo|repetirme|repetirmelo|repitamelo,
      otra vez, de nuevo, una vez mas, no entendi|entiendo|escuche|oi|comprendo|escucho,
      no le|lo|te|la entendi|entiendo|escuche|oi|oigo, no he entendido|oido|escuchado, que|como dijo|dijiste|dice,
      mas despacio, cuales son las opciones`,
    alone: 'que|como|mande|perdon|disculpe|perdone|eh',
    glue: `puede|puedes|podria|podrias|decir|decirlo|diga|digalo|digame|dijo|pregunta|opciones|las|menu|bien,
      perdon|disculpe|escuchar|oir`,
  },
  key: {
    label: 'opcion|numero|tecla|marque|marco|oprima|oprimo|presione|pulse',
    lead: 'el|la|quiero|elijo|es|prefiero|dije|si',
    star: 'asterisco|estrella',
    pound: 'numeral|almohadilla|gato',
  },
  fillers: 'eh|em|este|pues|ah|mmm|hola|gracias|senor|senora, por favor, muchas gracias',
  possessives: 'mi|mis|nuestro|nuestra',
  alternatives: 'o',
  plural: /(?<=..[lrnd])es?$|(?<=..[aeiou])s$/,
  optOut: {
    asks: /\b(?:(?:deje|dejen|deja|pare|paren|para|dejar) de (?:llamar|molestar|marcar)\w*|no (?:me |nos )?(?:vuelva[ns]? a (?:llamar|marcar|contactar)\w*|(?:llame|contacte)[ns]?(?: nunca| mas| otra vez| de nuevo| por favor| a este numero)*$)|(?:quit|borr|elimin|saqu|sac)\w+ (?:\w+ ){0,2}de (?:\w+ ){1,2}listas?|(?:borr|elimin)\w+ mi numero$|no (?:quiero|deseo) (?:recibir )?(?:mas |sus |estas )?llamadas|no quiero que me (?:llamen?|vuelvan? a llamar)(?: mas)?$|no mas llamadas|dej\w+ en paz)\b/,
    denies: /\b(?:no|nunca|por que)\b(?: \w+){0,4} $/,
  },
};
