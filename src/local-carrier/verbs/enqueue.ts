import type { Act } from '../line.js';
import type { Bridge, Member } from '../queues.js';
import { address, checkValue, matching, method, type Value, whole } from '../schema.js';
import { CALLER_HUNG_UP, conclude, type Jump, type Scene, type Verb, webhookIn } from '../verb.js';
import type { Webhook } from '../webhook.js';
import { textOf } from '../xml.js';

/** What Enqueue and Queue may call a queue. */
export const queueName: Value = matching(/^.{1,64}$/s, 'a name of 1 to 64 characters');

/** A QueueResult, and the end of the call if that came with it. */
interface Exit {
  result: string;
  ending?: Jump;
}

/** Plays the waitUrl once through. A Redirect back to a document just played begins the next round. */
async function playRound(
  start: Webhook,
  scene: Scene,
  facts: () => Record<string, string>,
): Promise<Jump | undefined> {
  const played = new Set<string>();
  for (let webhook = start; ; ) {
    played.add(webhook.url.href);
    const jump = await scene.visit({ ...webhook, params: { ...facts(), ...webhook.params } }, 'queue');
    if (jump?.type !== 'fetch') return jump;
    webhook = jump.webhook;
    if (!webhook.params && played.has(webhook.url.href)) return jump;
  }
}

/** Holds the caller until something takes them out of the queue. */
async function hold(
  waitUrl: Webhook | undefined,
  scene: Scene,
  facts: () => Record<string, string>,
): Promise<Exit> {
  for (let next = waitUrl; ; ) {
    const { waits } = scene.line;
    const jump = next && (await playRound(next, scene, facts));
    if (jump?.type === 'leave') return { result: 'leave' };
    if (jump?.type === 'end') return { result: 'hangup', ending: jump };
    next = jump?.type === 'fetch' ? jump.webhook : waitUrl;

    // A Gather has given the caller their turn already, so the next round follows at once.
    if (!jump && scene.line.waits > waits) continue;
    let act: Act | undefined = jump?.type === 'interrupt' ? jump.act : undefined;
    while (!act || act.type === 'say' || act.type === 'press') act = await scene.line.wait('queue');
    if (act.type === 'hang-up') return { result: 'hangup', ending: CALLER_HUNG_UP };
    if (act.type === 'silence') scene.line.seconds += 1;
    else if (act.type !== 'answer' || act.result === 'completed' || act.result === 'talking')
      return { result: 'bridged' };
    else return { result: act.result === 'busy' ? 'queue-full' : 'error' };
  }
}

async function meetAgent(bridge: Bridge, scene: Scene): Promise<Jump | undefined> {
  try {
    for (let next = bridge.announcement; next; ) {
      const jump = await scene.visit(next, 'announcement');
      if (jump?.type === 'end') return jump;
      next = jump?.type === 'fetch' ? jump.webhook : undefined;
    }
    return (await bridge.talk(scene.line, 'queue')) ? CALLER_HUNG_UP : undefined;
  } finally {
    await bridge.end();
  }
}

/** Puts the caller in a queue. */
export const enqueue: Verb = {
  attributes: {
    action: address,
    method,
    waitUrl: address,
    waitUrlMethod: method,
    maxQueueSize: whole(1, 5000),
  },
  text: true,
  check: (tag) => checkValue('The text of <Enqueue>', textOf(tag), queueName),

  async run(tag, scene) {
    const { line, queues } = scene;
    const name = textOf(tag);
    line.emit({ type: 'enqueue', name });
    const queue = queues.open(name);
    const capacity = Number(tag.attributes.maxQueueSize ?? 1000);
    const member: Member = { line };
    const joined = line.seconds;
    const stay = () => ({ QueueSid: queue.sid, QueueTime: String(line.seconds - joined) });
    const facts = () => ({
      ...stay(),
      QueuePosition: String(queue.members.indexOf(member) + 1),
      AvgQueueTime: stay().QueueTime,
      CurrentQueueSize: String(queue.members.length),
      MaxQueueSize: String(capacity),
    });

    let exit: Exit = { result: 'queue-full' };
    if (queue.members.length < capacity) {
      queue.members.push(member);
      exit = await hold(webhookIn(tag, 'waitUrl', scene), scene, facts).finally(() =>
        queues.remove(name, member),
      );
    }
    const action = webhookIn(tag, 'action', scene, { ...stay(), QueueResult: exit.result });
    return conclude(scene, action, member.bridge ? await meetAgent(member.bridge, scene) : exit.ending);
  },
};
