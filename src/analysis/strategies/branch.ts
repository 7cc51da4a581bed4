import type { Strategy } from './strategy.js';

/** The most branches not yet covered. */
export const branch: Strategy = { name: 'branch', learnsFrom: 'branch', unit: 'branches' };
