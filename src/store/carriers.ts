/** The carriers that bring conversations, under the names that the store keeps. */
export const CARRIERS = {
  twilio: { simulated: false },
  /** Chats from the public are real, though no telephone company brings them. */
  web: { simulated: false },
  local: { simulated: true },
} as const;

export type CarrierName = keyof typeof CARRIERS;

/** For queries, which cannot call `isSimulated`. */
export const SIMULATED_CARRIERS: readonly string[] = Object.entries(CARRIERS).flatMap(
  ([name, { simulated }]) => (simulated ? name : []),
);

/** Whether a carrier's calls are trials, which reach nobody's phone. */
export const isSimulated = (carrier: string): boolean => SIMULATED_CARRIERS.includes(carrier);
