import { fileURLToPath } from 'node:url';

/** A path in the installed package. This file lies one folder below its root, as every built file does. */
export const packagePath = (path: string): string => fileURLToPath(new URL(`../${path}`, import.meta.url));
