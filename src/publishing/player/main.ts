// The script of an interactive page. It runs a compiled flow, so it holds no parser and no compiler.

import { registerTypes } from '../../built-in/answer-types.js';
import { speechPlugin } from '../../built-in/speech.js';
import { timePlugin } from '../../built-in/time/index.js';
import { quietLogger } from '../../contracts/logger.js';
import type { Plugin } from '../../contracts/plugin.js';
import { createRegistry } from '../../contracts/registry.js';
import type { Input, Variables } from '../../contracts/turn.js';
import { type Conversation, startConversation } from '../../conversation/conversation.js';
import { Runnable } from '../../conversation/runnable.js';
import { lookupPlugin } from '../../plugins/logic/lookup.js';
import type { Payload } from '../media/interactive/payload.js';
import { View } from './view.js';

/** Requests, actions, transfers and texts all need a server, so each runs its `else`. */
const FAILED: Input = { result: 'failed' };

const copiesPlugin = (lookedUp: Variables): Plugin => ({
  manifest: { name: 'Copies of files and feeds' },
  install({ register }) {
    for (const root of new Set(Object.keys(lookedUp).map((name) => name.replace(/\..*/, ''))))
      register.lookup(root, (path) => lookedUp[`${root}.${path.toLowerCase()}`]);
  },
});

const typesPlugin: Plugin = {
  manifest: { name: 'Answer types' },
  install: registerTypes,
};

async function play(
  host: HTMLElement,
  { definition, variables, lookedUp, language, clips }: Payload,
): Promise<void> {
  const registry = createRegistry(
    [lookupPlugin(), speechPlugin(), timePlugin(), typesPlugin, copiesPlugin(lookedUp)],
    quietLogger,
  );
  const flow = await Runnable.from(definition, registry);
  const view = new View(host, clips, { answer, restart });
  let conversation: Conversation;

  async function answer(input?: Input): Promise<void> {
    try {
      let turn = await conversation.next(input);
      const cues = [...turn.cues];
      while (turn.handover) {
        turn = await conversation.next(FAILED);
        cues.push(...turn.cues);
      }
      view.show(cues, turn.prompt);
    } catch (error) {
      view.show([], undefined);
      throw error;
    }
  }

  function restart(): Promise<void> {
    const call = { id: 'page', medium: 'interactive' };
    conversation = startConversation(flow, { variables, call, language }, () => FAILED);
    return answer();
  }

  await restart();
}

const host = document.getElementById('player');
const payload = document.getElementById('flow')?.textContent;
if (host && payload) play(host, JSON.parse(payload));
