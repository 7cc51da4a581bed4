import type { Strategy } from './strategy.js';

/** The most statements not yet covered. */
export const statement: Strategy = { name: 'statement', learnsFrom: 'statement', unit: 'statements' };
