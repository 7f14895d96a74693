import type { Door } from '../channels/door.js';
import type { Core } from './core.js';

export const textDoor = (_core: Core): Door => ({});
