// How a suite's limits turn into budgets.
import type { Limits } from '../suite/suite.js';

export const DEFAULT_LIMITS: Required<Limits> = { timeoutMs: 5000, stepFactor: 50, memoryMb: 256 };

/** Enough for a mutant to make a short loop long without being taken for a hang, and spent within milliseconds. */
const SPARE_STEPS = 2_000_000;
const SPARE_EXECUTIONS = 1000;

const budget = (spare: number, factor: number, usual: number): number => spare + factor * Math.max(usual, 1);

export const stepBudget = ({ stepFactor }: Required<Limits>, usual: number): number =>
  budget(SPARE_STEPS, stepFactor, usual);

export const executionBudget = ({ stepFactor }: Required<Limits>, usual: number): number =>
  budget(SPARE_EXECUTIONS, stepFactor, usual);

export const clockBudget = ({ timeoutMs }: Required<Limits>, usualMs: number): number => timeoutMs + 10 * usualMs;

/** For one check, or one load, of the unmutated subject: nothing is known yet of its usual time. */
export const firstClockBudget = ({ timeoutMs }: Required<Limits>): number => 12 * timeoutMs;

export function limitsOf(limits: Limits = {}): Required<Limits> {
  const set = Object.entries(limits).filter(([, value]) => value !== undefined);
  return { ...DEFAULT_LIMITS, ...Object.fromEntries(set) };
}
