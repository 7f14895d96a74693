/**
 * What is known of one language. Lists are normalized (see `normalize`) and written as `expand` reads them.
 * Within a group the longest phrase wins, so `no problem` hides `no`.
 */
export interface Language {
  /** The words that weigh on a yes or a no. */
  stance: {
    /** Answers that stand whatever follows them. */
    yes: string;
    no: string;
    /** Verdicts that a negation turns round. */
    right: string;
    wrong: string;
    /** A yes when nothing else answers: "absolutely", but not in "absolutely wrong". */
    assent: string;
    /** Like `assent`, but doubt after a negation, however far back: "I'm not even remotely sure". */
    certain: string;
    /** A yes only when nothing unknown is said: "good", but not in "good morning". */
    mild: string;
    /** A yes only at the end of a clause: "I am". */
    echo: string;
    not: string;
    doubt: string;
    /** What a verdict is about: "that", "it". */
    subject: string;
    /** After a negation these decline to answer: "I don't want to say". */
    telling: string;
    /** Talk of other things that looks like an answer: "no one". */
    unknown: string;
    /** Starts a question, or sets a condition. */
    asking: string;
    /** Starts a new clause. */
    but: string;
    /** Says nothing either way. */
    glue: string;
  };
  /** The words that weigh on a phrase near them, beside `stance.not` and `stance.doubt`. */
  scope: {
    /** Rules out what follows. */
    without: string;
    /** Rules out what came just before. */
    refusal: string;
    /** A negation that tells of trouble with a thing: "I can't pay my bill" is about the bill. */
    trouble: string;
    /** Looks like a negation and is none. */
    idiom: string;
  };
  /** `retract` takes back what was said; `amend` does so only when another answer follows. */
  correction: { retract: string; amend: string };
  /**
   * `ask` asks to hear the prompt again. `hint` does among `glue` only, and `alone` when it is all that is said.
   */
  repeat: { ask: string; hint: string; alone: string; glue: string };
  /** Around a spoken key: `label` ("option") and `lead` ("I'll take") come before it. */
  key: { label: string; lead: string; star: string; pound: string };
  /** Hesitation and politeness. */
  fillers: string;
  /** "My", "our". */
  possessives: string;
  /** "Or". */
  alternatives: string;
  /** The ending that a plural adds or changes. */
  plural: RegExp;
}
