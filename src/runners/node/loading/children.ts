// Steps in before the user's code starts a process or a thread.
import childProcess from 'node:child_process';
import { syncBuiltinESMExports } from 'node:module';
import { promisify } from 'node:util';
import threads, { type WorkerOptions } from 'node:worker_threads';

/** Gives the options of Node that a new process or thread must get. */
type BeforeStart = (what: 'process' | 'thread') => string[];

const STARTERS = ['spawn', 'spawnSync', 'exec', 'execSync', 'execFile', 'execFileSync', 'fork'];

/** Each takes a command, then perhaps arguments, then perhaps options, then perhaps a callback. */
function withNodeOptions(parameters: unknown[], added: string[], mayHaveArguments: boolean): unknown[] {
  const skips = mayHaveArguments && (Array.isArray(parameters[1]) || (parameters[1] == null && parameters.length > 2));
  const at = skips ? 2 : 1;
  const isCallback = typeof parameters[at] === 'function';
  const options = ((!isCallback && parameters[at]) || {}) as { env?: NodeJS.ProcessEnv };
  if (typeof options !== 'object') return parameters;
  const env: NodeJS.ProcessEnv = {};
  const given = options.env ?? process.env;
  for (const name in given) env[name] = given[name];
  const missing = added.filter((option) => !env.NODE_OPTIONS?.includes(option));
  env.NODE_OPTIONS = [...missing, env.NODE_OPTIONS ?? ''].join(' ').trim();
  return [...parameters.slice(0, at), { ...options, env }, ...parameters.slice(isCallback ? at : at + 1)];
}

export function watchChildren(beforeStart: BeforeStart): void {
  const starters = childProcess as unknown as Record<string, (...parameters: unknown[]) => unknown>;
  for (const name of STARTERS) {
    const watched = (start: (typeof starters)[string]): typeof start =>
      function (this: unknown, ...parameters) {
        return start.apply(this, withNodeOptions(parameters, beforeStart('process'), !/^exec(Sync)?$/.test(name)));
      };
    const promised = Reflect.get(starters[name], promisify.custom) as (typeof starters)[string] | undefined;
    starters[name] = Object.assign(watched(starters[name]), promised && { [promisify.custom]: watched(promised) });
  }
  threads.Worker = class Worker extends threads.Worker {
    constructor(file: string | URL, options: WorkerOptions = {}) {
      const added = beforeStart('thread');
      super(file, { ...options, execArgv: [...added, ...(options.execArgv ?? [])] });
    }
  };
  syncBuiltinESMExports();
}
