import { expect, it } from 'vitest';
import { asksToOptOut } from '../../../src/conversation/understanding/opt-out.js';
import { stopRequestIn } from '../../../src/conversation/understanding/stop-text.js';

const each = (text) => text.split(/\s*\|\s*/);

const SAID = each(`quit calling me | don't ever call this number again | I don't want these calls anymore
  | take my number off | lose my number | never ring me again | stop phoning here | I want to opt out
  | no more calls please | no more phone calls | leave me alone | I do not wish to be contacted
  | please delete my number | put me on your do not call list | why do you keep calling me, stop it
  | I've asked you not to call | I told you to stop calling | I withdraw my consent
  | cease all communication | stop bothering me | stop harassing me | can you not call me anymore
  | I'd rather you didn't call me again | I would prefer not to receive these calls | don't contact me
  | get me off this list | take us off your list | unsubscribe me | stop the calls
  | stop these robocalls | I don't want to hear from you again | do not call back
  | don't call here no more | I don't want you calling me | I don't want any more reminders
  | please don't phone me | I no longer want to be called | these calls need to stop
  | I never agreed to these calls, stop | yes and stop calling me | no and don't call again
  | would you mind not calling me anymore | please refrain from calling this number
  | remove this number from your database | erase my number | I want off your list
  | I want to be removed from your list | I'd like to be taken off the list | stop calling my mother
  | enough with the calls | don't call me I'll call you | wrong number don't call again
  | stop ringing me | you are not allowed to call me | I do not consent to these calls
  | cancel these calls | block my number | dont call me anymore thanks
  | stop calling me at all hours I never want to hear from you | no me llamen más | dejen de llamarme
  | no quiero recibir más llamadas | no vuelvan a llamar | bórrenme de su lista | quíteme de la lista
  | sáquenme de su base de datos | quiero darme de baja | déjenme en paz | no me molesten más
  | ya no me llame | paren de llamar | elimine mi número | no quiero que me llamen
  | no deseo ser contactado | basta de llamadas | ya no me marquen | no más llamadas por favor
  | deja de molestar | retiro mi consentimiento | no me vuelva a contactar | ne m'appelez plus
  | arrêtez de m'appeler | je ne veux plus recevoir d'appels | retirez-moi de votre liste
  | supprimez mon numéro | laissez-moi tranquille | cessez de me téléphoner
  | je ne souhaite plus être contacté | désinscrivez-moi | ne me rappelez plus jamais
  | merci de ne plus m'appeler | enlevez mon numéro de votre fichier | je veux me désabonner
  | plus d'appels s'il vous plaît | arrêtez de me harceler | je ne veux plus que vous m'appeliez
  | m'appelez plus | rayez-moi de vos listes | foutez-moi la paix | je retire mon consentement
  | rufen Sie mich nicht mehr an | hören Sie auf mich anzurufen | keine Anrufe mehr
  | ich möchte nicht mehr angerufen werden | löschen Sie meine Nummer | nehmen Sie mich von der Liste
  | lassen Sie mich in Ruhe | bitte nie wieder anrufen | ich will keine weiteren Anrufe
  | streichen Sie mich aus Ihrer Liste | ich widerrufe meine Einwilligung
  | kontaktieren Sie mich nicht mehr | ruf hier nie wieder an | unterlassen Sie diese Anrufe
  | ich möchte nicht dass Sie mich anrufen | ich wünsche keine Anrufe | Schluss mit den Anrufen
  | belästigen Sie mich nicht | tragen Sie mich aus | take me off the waiting list and stop calling
  | don't you dare call me again | I don't need these calls | please stop with the phone calls
  | I'm not interested don't call me okay bye | never call me again you hear | no calls please
  | please no more of these calls | I don't want to get called anymore | take my name off your records
  | can you take me off your calling list | how do I stop these calls | how do I get off your list
  | you need to stop calling | I don't want anyone calling this number
  | do not call this number it's a business | please don't call me I'm not interested
  | don't bother me again | I said no more calls | please do not call me any further
  | stop trying to reach me | don't try to contact me again | kindly discontinue these calls
  | I'm on the do not call list | remove me from all future calls | I don't want to be on your list
  | I don't want to be called by a robot | do not call me ever | quit bugging me
  | don't call my cell anymore | don't be calling me | I wish to opt-out of these calls
  | go away and don't call back | por favor no llamen más a este número
  | no quiero más llamadas de ustedes | que no me llamen | no me hablen más | dejen de hablarme
  | no quiero estar en su lista | borren mis datos | no me llame usted más
  | no me interesa no me llamen gracias | dejad de llamar | no me llaméis más
  | n'appelez plus ce numéro | ne téléphonez plus ici | je vous interdis de m'appeler
  | arrêtez d'appeler | supprimez mes coordonnées | je ne veux pas être appelé | ne me dérangez plus
  | sortez-moi de votre liste | arrêtez avec vos appels | rufen Sie hier nicht mehr an
  | bitte rufen Sie nicht an | löschen Sie meine Daten | ich will nicht angerufen werden
  | ich verbiete Ihnen mich anzurufen | bitte keine Anrufe | hört auf anzurufen | lasst mich in Ruhe
  | ich möchte von der Liste gestrichen werden`);
const TEXTED =
  each(`STOP!!! | stop pls | Stop 🛑 | STOP STOP STOP | pls stop | stop sending me these | stop messaging me
  | no more texts | dont txt me | Unsubscribe please | opt-out | opt me out | remove | remove me
  | Stop it | just stop | I said stop | stop now | Wrong number stop | stop. wrong person
  | do not text this number | quit texting | "STOP" | stopp | stpo | unsub | stop all messages
  | Stop, I moved away | STOP - John Smith | stop thx | I don't want these texts | ALTO | BAJA
  | no más mensajes | no me escriban más | dejen de mandarme mensajes | ARRET | Arrêt svp | stop merci
  | ne m'envoyez plus de SMS | plus de messages | Abmelden | Stopp bitte | keine SMS mehr
  | schreiben Sie mir nicht mehr | Bitte keine Nachrichten mehr`);
const NEITHER =
  each(`don't call before nine | can you call me tomorrow | please don't stop calling me | I'll stop by later
  | where is the bus stop | don't take me off the list | I need to remove a tooth
  | call me on my other number | I didn't get a call | don't call me sir | I can't stop coughing
  | keep me on the list | take me off hold | can I stop taking the pills | I don't want to opt out
  | put me on the waiting list | I don't want to miss your call | remove me from the waiting list
  | don't forget to call me | why didn't you call me | no call me later | no, call me tomorrow
  | I will not call back today | my phone won't stop ringing | I don't call often
  | no me llamen antes de las nueve | no me llamo Juan | no, llámeme mañana | no dejen de llamarme
  | estoy de baja | ne m'appelez pas avant midi | je ne m'appelle pas Marie | je suis en arrêt maladie
  | appelez-moi plus tard | rufen Sie nicht vor neun an | ich habe keine Anrufe bekommen
  | nein, rufen Sie morgen an | ich kann nicht anrufen
  | I didn't withdraw my consent | don't delete my number | can you take my number
  | could you please take my number | please take this number | I forget my number
  | did you lose my number | don't bother | no need to call, I'll be there | no need to call me back
  | I don't want to call | I'd rather not call | why would you not call me
  | I don't want the reminders to stop | I would rather not receive calls at work
  | will you not call me? | who is calling? stop joking | I need to end the call
  | I don't need reminders about parking | no me llaman nunca | no llame ayer | ich rufe nicht an
  | das stört mich nicht | Sie stören mich nicht | il ne m'appelle plus | no me molesta
  | quiero darme de baja del gimnasio | I don't want contact lenses | I have enough reminders
  | me marca ocupado`);

it('hears a request not to be called in many wordings', () => {
  expect(SAID.filter((speech) => !asksToOptOut(speech))).toEqual([]);
});

it('reads those, and others, in a text', () => {
  expect([...SAID, ...TEXTED].filter((text) => !stopRequestIn(text))).toEqual([]);
});

it('takes no look-alike for one', () => {
  expect(NEITHER.filter((text) => asksToOptOut(text) || stopRequestIn(text))).toEqual([]);
});
