/** A script with all its includes expanded. */
export const MAX_SCRIPT_BYTES = 10 * 1024 * 1024;

/** Steps that a conversation may take without waiting for the caller. */
export const MAX_STEPS = 10_000;

/** Elements that includes may add by repeating files. A few short files that include each other twice can make millions. */
export const MAX_REPEATED_ELEMENTS = 50_000;
