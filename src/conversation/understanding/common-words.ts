import type { Code } from './vocabulary.js';

const setOf = (list: string): ReadonlySet<string> => new Set(list.trim().split(/\s+/));

/**
 * The words that any request may hold, whatever it is about. A few examples cannot show that these say little, as a
 * large body of text would.
 */
export const COMMON_WORDS: Readonly<Record<Code, ReadonlySet<string>>> = {
  en: setOf(`a an the this that these those some any all each every both other another such
    i im id ill ive me my mine myself we were weve us our you youre your he him his she her it its they them their
    there theres here thats one someone somebody something anyone anything
    am is are was be been being do does did done doing have has had having can could will would shall should may
    might must not no dont doesnt didnt isnt arent wasnt cant cannot couldnt wont havent hasnt
    what whats which who whos whom whose when whens where wheres why how hows whether if
    of to in on at for from with by about as into onto over up down out off than and or but so because then while
    just also too very really quite still now right actually only even ever
    make take much many want wanted wanna need needed like love wish know tell let lets give get got getting go going gonna see find
    show help think wonder wondering ask asking question calling able possible try trying looking
    please thanks thank hi hello hey um uh er oh well ok okay yes yeah sorry kindly`),
  es: setOf(`el la los las lo un una unos unas este esta esto estos estas ese esa eso algun alguna algo alguien todo
    yo me mi mis nos nuestro nuestra tu te usted ustedes su sus se le les ella ellos
    soy es son era fue ser estoy estan estaba estar he ha han hay haber tengo tiene tienen tener hacer hago hace
    puedo puede pueden podria poder debo no
    que cual cuales quien cuando donde como cuanto cuanta cuantos porque si
    de del a al en con por para sobre desde y e o pero ya muy tambien solo ahora aqui
    quiero quisiera queria necesito gustaria saber decir decirme digame dar ver ayuda ayudar ayudarme creo llamo
    pregunta favor gracias hola eh pues bueno`),
  fr: setOf(`le la les l un une des du ce cet cette ces c ca cela quelque chose tout
    je j me m moi mon ma mes nous notre nos tu te vous votre vos il elle ils on se s son sa ses y en
    suis est sont etait ete etre ai a as avez ont avoir faire fais fait peux peut pouvez pourriez puis dois ne n pas
    que qu quel quelle quels quelles qui quoi quand ou comment combien pourquoi si
    de d au aux dans sur avec pour par chez et mais donc tres aussi juste maintenant ici t
    veux voudrais aimerais souhaite besoin savoir dire donner voir aide aider pense crois appelle question
    plait merci bonjour euh alors bien oui`),
  de: setOf(`der die das den dem des ein eine einen einem einer dieser diese dieses etwas jemand alle
    ich mich mir mein meine meinen meinem meiner wir uns unser unsere du sie ihr ihre ihnen er es man sich
    bin ist sind war sein habe hab hat haben hatte wird werden wurde kann konnen konnte konnten muss soll darf
    machen gibt nicht kein keine
    was welche welcher welches wer wann wo wie warum ob wenn dass
    von vom zu zum zur in im an am auf fur mit bei uber aus nach um und oder aber so sehr auch nur noch schon mal
    jetzt hier denn doch
    will mochte brauche gern gerne wissen sagen geben sehen hilfe helfen glaube rufe frage
    bitte danke hallo ah ahm also ja`),
};
