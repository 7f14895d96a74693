/** How far the counting has come. There is one row. */
export interface CountingRow {
  id: number;
  /** Rises with each batch, so that of two processes that read the same batch only one writes it. */
  round: number;
  /** Every call up to this key is counted or watched. */
  call: number;
}

/** A call that may yet change, as it was last counted. With turn 0, a key whose call may yet be committed. */
export interface WatchedRow {
  call: number;
  turn: number;
  status: string;
  outcome: string | null;
  duration: number | null;
  until: number;
}

/** How often something happened in the calls that began in the `span` milliseconds from `at`. */
export interface CountRow {
  flow: string;
  kind: string;
  span: number;
  at: number;
  /** 1 or 0. */
  trial: number;
  state: string;
  name: string;
  target: string;
  count: number;
}

/** An answer that matched nothing. It keeps its call, so that it can be erased with it. */
export interface UnmatchedRow {
  call: number;
  turn: number;
  flow: string;
  state: string;
  text: string;
  /** When the call began. */
  at: number;
  trial: number;
}

export interface ReportTables {
  counting: CountingRow;
  watched: WatchedRow;
  counts: CountRow;
  unmatched: UnmatchedRow;
}
