import type { Strategy } from './strategy.js';

/** Reports round short times down to 0, which would make any gain infinite. */
const LEAST_MS = 0.001;

/** The most new kills a millisecond. */
export const faultPerTime: Strategy = {
  name: 'fault-per-time',
  learnsFrom: 'kills',
  unit: 'faults',
  cost: (timeMs) => Math.max(timeMs, LEAST_MS),
};
