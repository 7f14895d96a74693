import { Router } from 'express';
import type { Runtime } from '../runtime.js';

export const operationRoutes = (_runtime: Runtime): Router => Router();
