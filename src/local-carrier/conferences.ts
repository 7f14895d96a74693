import type { Ending } from './call.js';
import type { Line } from './line.js';
import { type Tag, textOf } from './xml.js';

interface Member {
  line: Line;
  starts: boolean;
  muted: boolean;
}

interface Room {
  members: Member[];
  started: boolean;
}

/** One carrier's conferences. A conference exists while somebody is in it. */
export class Conferences {
  readonly #rooms = new Map<string, Room>();

  /** Keeps a call in a conference until it leaves, or a member who ends the conference does. */
  async join(line: Line, tag: Tag): Promise<Ending> {
    const { startConferenceOnEnter, endConferenceOnExit, muted, maxParticipants = '250' } = tag.attributes;
    const name = textOf(tag);
    const room = this.#rooms.get(name) ?? { members: [], started: false };
    if (room.members.length >= Number(maxParticipants)) return { status: 'failed' };
    const member = { line, starts: startConferenceOnEnter !== 'false', muted: muted === 'true' };
    this.#rooms.set(name, room);
    room.members.push(member);
    room.started ||= room.members.length > 1 && room.members.some(({ starts }) => starts);
    this.#announce(name, room);

    let act = await line.wait('conference');
    while (act.type !== 'answer' && act.type !== 'hang-up') act = await line.wait('conference');
    room.members = room.members.filter((other) => other !== member);
    if (this.#rooms.get(name) === room) {
      if (!room.members.length || endConferenceOnExit === 'true') await this.#end(name, room);
      else this.#announce(name, room);
    }
    const failed = act.type === 'answer' && act.result !== 'completed';
    return { status: failed ? 'failed' : 'answered', bridged: !failed, hungUp: act.type === 'hang-up' };
  }

  #announce(name: string, { members, started }: Room): void {
    for (const { line, muted } of members)
      line.emit({ type: 'conference', name, members: members.length, started, muted });
  }

  async #end(name: string, room: Room): Promise<void> {
    this.#rooms.delete(name);
    for (const member of [...room.members]) {
      await member.line.deliver(() =>
        room.members.includes(member) ? { type: 'answer', result: 'completed' } : undefined,
      );
    }
  }
}
