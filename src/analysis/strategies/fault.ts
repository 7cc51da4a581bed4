import type { Strategy } from './strategy.js';

/** The most kills among the mutants not yet killed. */
export const fault: Strategy = { name: 'fault', learnsFrom: 'kills', unit: 'faults' };
