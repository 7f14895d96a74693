import { Router } from 'express';
import type { Runtime } from '../runtime.js';

export const workbenchRoutes = (_runtime: Runtime): Router => Router();
