// How a suite's limits turn into budgets.
import type { Limits } from '../../suite/suite.js';

export const DEFAULT_LIMITS: Required<Limits> = { timeoutMs: 5000, stepFactor: 50, memoryMb: 256 };

/** Turns of loops: of all together, and of the one loop that went on longest. */
export interface Steps {
  total: number;
  longest: number;
}

export const NO_STEPS: Steps = { total: 0, longest: 0 };
export const ANY_STEPS: Steps = { total: Infinity, longest: Infinity };

/**
 * A mutant that is merely slow mostly nests loops or repeats work, and needs many steps in all. One that hangs mostly
 * stays in one loop, which the much smaller second figure catches early.
 */
const SPARE_STEPS: Steps = { total: 2_000_000, longest: 100_000 };
const SPARE_EXECUTIONS = 1000;

const budget = (spare: number, factor: number, usual: number): number => spare + factor * Math.max(usual, 1);

export function stepBudget({ stepFactor }: Required<Limits>, usual: Steps[]): Steps {
  const of = (kind: keyof Steps): number =>
    budget(
      SPARE_STEPS[kind],
      stepFactor,
      usual.reduce((most, steps) => Math.max(most, steps[kind]), 0),
    );
  return { total: of('total'), longest: of('longest') };
}

export const exceeds = (steps: Steps, budget: Steps): boolean =>
  steps.total > budget.total || steps.longest > budget.longest;

export const executionBudget = ({ stepFactor }: Required<Limits>, usual: number): number =>
  budget(SPARE_EXECUTIONS, stepFactor, usual);

export const clockBudget = ({ timeoutMs }: Required<Limits>, usualMs: number): number => timeoutMs + 10 * usualMs;

/** For one check, or one load, of the unmutated subject: nothing is known yet of its usual time. */
export const firstClockBudget = ({ timeoutMs }: Required<Limits>): number => 12 * timeoutMs;

export function limitsOf(limits: Limits = {}): Required<Limits> {
  const set = Object.entries(limits).filter(([, value]) => value !== undefined);
  return { ...DEFAULT_LIMITS, ...Object.fromEntries(set) };
}

/** For loading the suite or making its inputs, while the suite's own limits are not known yet. */
export const PREPARING_MS = 10 * firstClockBudget(DEFAULT_LIMITS);
