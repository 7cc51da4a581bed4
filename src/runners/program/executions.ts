// The executions of one build of the program: each distinct input runs once, whichever relation or worker asks.
import type { Execution } from './protocol.js';
import type { Executions } from './worker-process.js';

/** One execution of a check, without its output. */
export interface Step {
  input: string;
  /** Equal for equal results. Left out where they cannot be compared. */
  result?: string;
  timeMs: number;
}

export interface Allowance {
  /** For a relation's own code. */
  ownMs: number;
  executionMs(key: string): number;
  /** How often one check may call `run`. A wrong output can keep a relation's loop going. */
  executions: number;
}

const stepOf = (input: string, execution: Execution): Step =>
  'halt' in execution
    ? { input, result: execution.halt, timeMs: 0 }
    : { input, result: execution.key, timeMs: execution.timeMs };

export class ExecutionCache {
  /** The time of the executions that really ran, with the budgets of those that ran out of it. */
  spentMs = 0;
  private readonly known = new Map<string, Promise<Execution>>();

  /** `program` is the path of the build. Unless `isOn`, every `run` executes the subject. */
  constructor(
    readonly program: string,
    private readonly isOn: boolean,
  ) {}

  /** For one check, whose executions are added to `steps`. */
  serving(steps: Step[], allowance: Allowance): Executions {
    let settle: (execution: Execution) => void;
    return {
      ask: async (key) => {
        if (steps.length >= allowance.executions)
          return { halt: 'timeout', message: `it called \`run\` over ${allowance.executions} times` };
        const pending = this.known.get(key);
        // An output that cannot be copied cannot be shared.
        const known = pending && (await pending);
        if (known && ('halt' in known || !known.packed.problem)) {
          steps.push(stepOf(key, known));
          return known;
        }
        const budgetMs = allowance.executionMs(key);
        const result = new Promise<Execution>((resolve) => {
          settle = (execution) => {
            steps.push(stepOf(key, execution));
            this.spentMs += 'halt' in execution ? (execution.halt === 'timeout' ? budgetMs : 0) : execution.timeMs;
            resolve(execution);
          };
        });
        if (this.isOn) this.known.set(key, result);
        return budgetMs;
      },
      settle: (execution) => settle(execution),
    };
  }
}
