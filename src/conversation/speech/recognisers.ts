import { baseOf } from './translation.js';

/** The countries for which Twilio recognises each language. The first stands in for a country that it lacks. */
const COUNTRIES =
  'af:ZA am:ET ar:SA,AE,BH,DZ,EG,IL,IQ,JO,KW,LB,MA,OM,PS,QA,TN az:AZ bg:BG bn:IN,BD ca:ES cs:CZ da:DK de:DE el:GR ' +
  'en:US,AU,CA,GB,GH,IE,IN,KE,NG,NZ,PH,SG,TZ,ZA es:MX,AR,BO,CL,CO,CR,DO,EC,ES,GT,HN,NI,PA,PE,PR,PY,SV,US,UY,VE ' +
  'et:EE eu:ES fa:IR fi:FI fil:PH fr:FR,CA gl:ES gu:IN he:IL hi:IN hr:HR hu:HU hy:AM id:ID is:IS it:IT ja:JP jv:ID ' +
  'ka:GE km:KH kn:IN ko:KR lo:LA lt:LT lv:LV mk:MK ml:IN mn:MN mr:IN ms:MY my:MM nb:NO ne:NP nl:NL,BE pa:guru-IN ' +
  'pl:PL pt:PT,BR ro:RO ru:RU si:LK sk:SK sl:SI sq:AL sr:RS su:ID sv:SE sw:KE,TZ ta:IN,LK,MY,SG te:IN th:TH tr:TR ' +
  'uk:UA ur:PK,IN uz:UZ vi:VN yue:Hant-HK cmn:Hans-CN,Hant-TW zu:ZA';

const RECOGNISERS = new Map(
  COUNTRIES.split(' ').map((entry) => {
    const [language = '', countries = ''] = entry.split(':');
    return [language, countries.split(',').map((country) => `${language}-${country}`)];
  }),
);

/** Languages that Twilio knows by another name. */
const RENAMED: Readonly<Record<string, string>> = { zh: 'cmn', no: 'nb', nn: 'nb', arb: 'ar', tl: 'fil' };

/** The language that Twilio is asked to listen in, by Gather and ConversationRelay alike. Undefined when it has none near. */
export function recogniserOf(language: string): string | undefined {
  const country = language.split('-').at(-1);
  const base = /^zh-.*(HK|MO)$/.test(language) ? 'yue' : baseOf(language);
  const known = RECOGNISERS.get(RENAMED[base] ?? base);
  return known?.find((each) => each.endsWith(`-${country}`)) ?? known?.[0];
}

/** What Twilio listens in when it is told no language that it has. */
export const DEFAULT_RECOGNISER = 'en-US';
