/** A script with all its includes expanded. */
export const MAX_SCRIPT_BYTES = 10 * 1024 * 1024;

/** Steps that a conversation may take without waiting for the caller. */
export const MAX_STEPS = 10_000;
