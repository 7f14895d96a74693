import { type ClientFrame, LONGEST_MESSAGE, type Question } from '../channels/chat/frames.js';
import { messageOf } from '../contracts/logger.js';
import { MASK } from '../conversation/secrets.js';
import { type ChatClient, openChat } from './chat-client.js';
import { explain, showWire, type Trial, typedText } from './trial.js';

/** Sends a frame and shows what comes of it. Gives the next question, unless the chat has ended. */
async function exchange(
  chat: ChatClient,
  frame: ClientFrame,
  trial: Trial,
  secret?: boolean,
): Promise<Question | undefined> {
  let question: Question | undefined;
  const shown = secret && frame.type === 'answer' ? { ...frame, text: MASK } : frame;
  showWire({ type: 'frame', from: 'carrier', json: JSON.stringify(shown) }, trial);
  for await (const reply of chat.send(frame)) {
    showWire({ type: 'frame', from: 'application', json: JSON.stringify(reply) }, trial);
    for (const { text } of reply.messages) trial.terminal.say(text);
    question = reply.prompt;
  }
  return question;
}

async function answerTo({ turn, choices, secret }: Question, { terminal }: Trial): Promise<ClientFrame> {
  terminal.say(choices.map((choice) => `[${choice}]`).join(' '));
  for (;;) {
    const line = await terminal.read(secret);
    if (line === undefined) return { type: 'end' };
    if (line.length <= LONGEST_MESSAGE) return { type: 'answer', turn, text: typedText(line) };
    terminal.note(`not sent: a message may have at most ${LONGEST_MESSAGE} characters`);
  }
}

/** Chats with a flow on the running server, over the socket that the chat box uses. */
export async function holdTrialChat(trial: Trial): Promise<void> {
  const { flow, server, credentials, terminal } = trial;
  let chat: ChatClient | undefined;
  try {
    chat = await openChat(`${server}/chat/${encodeURIComponent(flow)}`, credentials.authToken);
    let question = await exchange(chat, { type: 'start' }, trial);
    while (question) question = await exchange(chat, await answerTo(question, trial), trial, question.secret);
    terminal.note('the chat has ended');
  } catch (error) {
    throw explain(messageOf(error), trial, 'chat');
  } finally {
    chat?.close();
  }
}
