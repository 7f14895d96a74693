import { Router } from 'express';
import type { Runtime } from '../runtime.js';

export const recordRoutes = (_runtime: Runtime): Router => Router();
