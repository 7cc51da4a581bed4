// A worker of the runner of programs. It holds the suite, and is the ancestor of every process that the suite starts.
import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import { sourceInputs } from '../../../suite/check.js';
import type { ProgramSuite } from '../../../suite/suite.js';
import { uncopyableInput } from '../../node/values/copy.js';
import { pack } from '../../node/values/pack.js';
import type { Packed } from '../../node/values/packed-format.js';
import { installFileWatch, watchingFiles } from '../../node/worker/data-files.js';
import { importSuite } from '../../node/worker/import-suite.js';
import { endWorker } from '../processes.js';
import type { Execution, FromWorker, Job, Permit, Results } from '../protocol.js';
import { build } from './build.js';
import { check, wordError, type Line } from './check.js';
import type { Loaded } from './execute.js';

const [folder, mark] = process.argv.slice(2);
const family = { mark, leader: process.pid };
const LONGEST_PATH = 1000;

let loaded: Loaded;
let isSpent = false;
let answer: (known?: Execution) => void;
const bySet = new Map<string, Packed[]>();

const send = (message: FromWorker): void => void process.send!(message);

const line: Line = {
  ask: (key) =>
    new Promise((resolve) => {
      answer = resolve;
      send({ kind: 'ask', key });
    }),
  tell: (execution) => send({ kind: 'ran', execution }),
  onStrays: () => void (isSpent = true),
};

async function inputsOf(set: string): Promise<Packed[]> {
  if (!bySet.has(set)) {
    const inputs = (await sourceInputs(loaded.suite, set)).map((input) => pack(input, loaded.names));
    const faulty = inputs.findIndex(({ problem }) => problem);
    if (faulty >= 0) throw uncopyableInput(`input ${faulty + 1}`, inputs[faulty].problem!);
    bySet.set(set, inputs);
  }
  return bySet.get(set)!;
}

/** An input of a program often names a file, which only the program reads. */
function filesNamedIn(inputs: Packed[], suiteFolder: string): string[] {
  const texts = new Set(inputs.flatMap(({ strings }) => strings.filter((text) => text.length < LONGEST_PATH)));
  const paths = [...texts].filter((text) => /[./\\]/.test(text) && !/[\0\n]/.test(text));
  return [...new Set(paths.flatMap((path) => [resolve(path), resolve(suiteFolder, path)]))].filter((path) => {
    try {
      return statSync(path, { throwIfNoEntry: false })?.isFile();
    } catch {
      return false;
    }
  });
}

async function perform(job: Job): Promise<Results[Job['kind']]> {
  switch (job.kind) {
    case 'load': {
      const { suite, names } = await importSuite(job.context);
      loaded = { suite: suite as unknown as ProgramSuite, names, folder, family };
      return null;
    }
    case 'build':
      return build(loaded, job.program, job.command);
    case 'sources': {
      const [inputs, read] = await watchingFiles(() => inputsOf(job.set));
      const sizeOf = ({ numbers, strings }: Packed): number =>
        strings.reduce((n, text) => n + text.length, numbers.length);
      return {
        inputs: inputs.map((input) => ({ key: input.key, size: sizeOf(input) })),
        dataFiles: [...read, ...filesNamedIn(inputs, job.folder)],
      };
    }
    case 'check': {
      const work = (): ReturnType<typeof check> => check(loaded, job, bySet.get(job.set)!, line);
      const [result, read] = job.isOriginal ? await watchingFiles(work) : [await work(), []];
      return { ...result, dataFiles: read.filter((path) => !/^\/proc(\/|$)/.test(path)) };
    }
  }
}

const report = (kind: 'failed' | 'unable') => (error: unknown) => send({ kind, message: wordError(error) });

installFileWatch();
process.on('message', (message: Job | Permit) => {
  if (message.kind === 'permit') answer(message.known);
  else perform(message).then((result) => send({ kind: 'done', result, isSpent }), report('unable'));
});
process.on('uncaughtException', (error) => isSpent || report('failed')(error));
// The runner has died.
process.on('disconnect', () => {
  endWorker(family);
  process.exit();
});
