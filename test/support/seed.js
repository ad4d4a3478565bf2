import fc from 'fast-check';
import { rounds } from './rounds.js';

// Fixed, so that a run can be repeated. TRIGON_SEED explores other cases.
fc.configureGlobal({ seed: Number(process.env.TRIGON_SEED ?? 2013), ...rounds(100) });
