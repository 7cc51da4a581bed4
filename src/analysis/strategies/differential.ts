import type { Strategy } from './strategy.js';

/** The most new statements that some executions of one check run and others do not. */
export const differential: Strategy = { name: 'differential', learnsFrom: 'differential', unit: 'statements' };
