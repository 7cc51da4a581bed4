// What users write: a subject, its source inputs and its relations.
import { UserError } from '../model/user-error.js';
import type { Random } from './random.js';

/** What a relation gets for one check. */
export interface RelationContext<Input, Output> {
  /** This check's own copy of the source input. */
  input: Input;
  /** Executes the subject on a copy of the input. Always await it. */
  run: (input: Input) => Promise<Output>;
  /** A further source input of the same set: another than `input`, unless the set has just one. */
  pick: () => Input;
  /** Skips this check when the condition is false. */
  assume: (condition: unknown) => void;
  /** Seeded from the suite's seed, the relation's name and the input's position. */
  random: Random;
}

/** A metamorphic relation. It is violated when it returns `false` or throws an assertion error. */
export type Relation<Input, Output> = (context: RelationContext<Input, Output>) => unknown;

/** What one relation may cost on one mutant before its cell is `timeout` or `crashed`. */
export interface Limits {
  /** Clock time allowed on top of ten times the relation's usual time. Default 5000. */
  timeoutMs?: number;
  /**
   * An execution may take this many times its usual loop steps, plus two million, and one loop this many times the
   * turns of its longest, plus 100,000. Default 50.
   * `Infinity` leaves hangs to the clock, which is slower and less repeatable.
   */
  stepFactor?: number;
  /** The heap of one worker. Default 256. */
  memoryMb?: number;
}

/** A program in any language, which the subject starts. */
export interface ProgramOptions {
  /** The folder that holds it, relative to the suite's file. It is never written to. */
  folder: string;
  /** A command and its arguments, which build a copy of the folder from within it. Default: nothing is built. */
  build?: readonly string[];
}

/** What the subject of a suite with `program` gets for one execution. */
export interface ProgramContext {
  /** The path of a private copy of the program's folder, with the mutant laid over it and built. */
  program: string;
  /** The path of a new, empty folder. */
  scratch: string;
}

/** A JavaScript subject with its source inputs and relations. */
export interface Suite<Input = unknown, Output = unknown> {
  /** The subject's name in the store. */
  name: string;
  /** Globs of the files to mutate, relative to the suite's file. A leading `!` excludes. */
  mutate: readonly string[];
  subject: (input: Input) => Output | PromiseLike<Output>;
  /** Named source sets: lists of inputs, or functions that make them. */
  sources: Record<
    string,
    readonly NoInfer<Input>[] | ((random: Random) => readonly NoInfer<Input>[] | Promise<readonly NoInfer<Input>[]>)
  >;
  relations: Record<string, Relation<NoInfer<Input>, NoInfer<Output>>>;
  /** Default 0. */
  seed?: number;
  /** Set to false for a subject with side effects: every `run` then executes it. Default true. */
  cache?: boolean;
  limits?: Limits;
  /**
   * Names that stand for a file, folder or package in imports, as in Vite: `{ '@': './src' }`. Paths are relative to
   * the suite's file. Write it out in the suite, since it is read before the suite can be loaded.
   */
  alias?: Record<string, string>;
  /** Further conditions for the `exports` and `imports` of packages, such as `development`. Write it out, as `alias`. */
  conditions?: readonly string[];
}

/** A suite whose subject starts a program. */
export interface ProgramSuite<Input = unknown, Output = unknown> extends Omit<
  Suite<Input, Output>,
  'mutate' | 'subject'
> {
  program: ProgramOptions;
  subject: (input: Input, context: ProgramContext) => Output | PromiseLike<Output>;
}

const KEYS = [
  'name',
  'mutate',
  'program',
  'subject',
  'sources',
  'relations',
  'seed',
  'cache',
  'limits',
  'alias',
  'conditions',
];
const LEAST_LIMITS: Record<string, number> = { timeoutMs: 1, stepFactor: 1, memoryMb: 32 };

const isTable = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

const isTexts = (value: unknown): value is string[] =>
  Array.isArray(value) && value.every((item) => typeof item === 'string');

function need(condition: unknown, cause: string, cure: string): asserts condition {
  if (!condition) throw new UserError(cause, { cure });
}

function checkProgram(program: unknown): void {
  const cure = "Write, for example, `program: { folder: 'tool', build: ['make'] }`.";
  need(isTable(program) && typeof program.folder === 'string' && program.folder, '`program` names no folder', cure);
  for (const key of Object.keys(program))
    need(/^(folder|build)$/.test(key), `\`program\` has no option "${key}"`, cure);
  const { build } = program;
  need(
    build === undefined || (isTexts(build) && build[0]),
    '`build` is not a list of a command and its arguments',
    cure,
  );
}

/** Checks a suite whose subject starts a program. Export the result as default. */
export function defineSuite<Input, Output>(suite: ProgramSuite<Input, Output>): ProgramSuite<Input, Output>;
/** Checks a suite and lets the subject's input and output types flow into its relations. Export the result as default. */
export function defineSuite<Input, Output>(suite: Suite<Input, Output>): Suite<Input, Output>;
export function defineSuite(suite: Suite | ProgramSuite): Suite | ProgramSuite {
  need(isTable(suite as unknown), 'there is no suite', 'Write `export default defineSuite({ … })`.');
  const { name, subject, sources, relations, seed = 0, cache = true, limits = {}, alias = {}, conditions = [] } = suite;
  const { mutate, program } = suite as Partial<Suite & ProgramSuite>;
  for (const key of Object.keys(suite))
    need(KEYS.includes(key), `a suite has no option "${key}"`, `Use ${KEYS.join(', ')}.`);
  need(typeof name === 'string' && name.trim(), 'the suite has no name', 'Set `name` to a text.');
  if (program === undefined)
    need(isTexts(mutate), '`mutate` is not a list of globs', "Write, for example, `mutate: ['src/**/*.ts']`.");
  else {
    need(mutate === undefined, 'the suite has both `mutate` and `program`', 'Keep one of them.');
    checkProgram(program);
  }
  need(
    isTable(alias) && isTexts(Object.values(alias)),
    '`alias` is not a table of paths',
    "Write, for example, `alias: { '@': './src' }`.",
  );
  need(
    isTexts(conditions),
    '`conditions` is not a list of names',
    "Write, for example, `conditions: ['development']`.",
  );
  need(
    typeof subject === 'function',
    '`subject` is not a function',
    'Set it to a function from an input to an output.',
  );
  need(
    isTable(sources) && Object.keys(sources).length,
    'the suite has no source set',
    'Write `sources: { name: [input, …] }`.',
  );
  for (const [set, inputs] of Object.entries(sources)) {
    need(
      Array.isArray(inputs) || typeof inputs === 'function',
      `source set "${set}" is neither a list nor a function`,
      'Give a list of inputs, or a function that returns one.',
    );
  }
  need(
    isTable(relations) && Object.keys(relations).length,
    'the suite has no relation',
    'Write `relations: { name: async ({ input, run }) => … }`.',
  );
  for (const [relation, body] of Object.entries(relations)) {
    need(relation.trim(), 'a relation has an empty name', 'Name it.');
    need(
      typeof body === 'function',
      `relation "${relation}" is not a function`,
      'Make it `async ({ input, run }) => …`.',
    );
  }
  need(Number.isSafeInteger(seed), '`seed` is not a whole number', 'Use one, or leave it out.');
  need(typeof cache === 'boolean', '`cache` is neither true nor false', 'Use one of them, or leave it out.');
  need(isTable(limits), '`limits` is not an object', 'Write, for example, `limits: { timeoutMs: 10_000 }`.');
  for (const [key, value] of Object.entries(limits)) {
    need(
      Object.hasOwn(LEAST_LIMITS, key),
      `there is no limit "${key}"`,
      `Use ${Object.keys(LEAST_LIMITS).join(', ')}.`,
    );
    const allowed =
      typeof value === 'number' && value >= LEAST_LIMITS[key] && (key === 'stepFactor' || value < 2 ** 31);
    need(
      value === undefined || allowed,
      `limit "${key}" is ${String(value)}`,
      `Use a finite number from ${LEAST_LIMITS[key]} up.`,
    );
  }
  return suite;
}
