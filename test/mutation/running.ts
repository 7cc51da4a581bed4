// Runs a file, its mutants and its probed form for real.
import { Script, createContext } from 'node:vm';
import { inspect } from 'node:util';
import { transformSync } from 'esbuild';
import { PROBES, type SourceFile, type SourceMutant } from '../../src/model/source-mutant.js';
import { classicMutants } from '../../src/mutation/classic-engine.js';
import { probeSource } from '../../src/mutation/probes.js';
import { strykerMutants } from '../../src/mutation/stryker-engine.js';

export const allMutants = async (file: SourceFile) => [...(await strykerMutants([file])), ...classicMutants([file])];

export const mutated = ({ text }: SourceFile, { edit }: SourceMutant) =>
  text.slice(0, edit.start) + edit.text + text.slice(edit.end);

export const probed = (file: SourceFile, mutants: SourceMutant[]) =>
  probeSource(
    file,
    mutants.map((mutant, index) => ({ mutant, index })),
  );

export const label = ({ line, operator, original, replacement }: SourceMutant) =>
  `${line} ${operator}: ${original} -> ${replacement}`;

/** Gives, for an input, all that can be seen of loading the code and calling its `run(input, log)`. */
function observer(file: string, text: string) {
  const code = file.endsWith('.ts') ? transformSync(text, { loader: 'ts' }).code : text;
  const load = new Function(PROBES, `${code}\n;return run`);
  return (input: unknown, probes?: Uint8Array) => {
    const seen: string[] = [];
    const log = (value: unknown) => (seen.push(inspect(value, { depth: 5 })), value);
    const copy = structuredClone(input);
    try {
      log(load(probes)(copy, log));
    } catch (error) {
      // The engine's own messages quote the source.
      log(error instanceof TypeError || error instanceof ReferenceError ? error.name : String(error));
    }
    log(copy);
    return seen.join('\n');
  };
}

const context = createContext({});
const callTask = new Script('task()');

/** Only a wrong probe lets a mutant that hangs be run. */
function guarded<Result>(task: () => Result): Result {
  context.task = task;
  return callTask.runInContext(context, { timeout: 60_000 });
}

/** Runs every mutant on each input on which its probe says that it is not reached, and lists what proves untrue. */
export async function auditProbes(file: SourceFile, inputs: unknown[]) {
  const mutants = await allMutants(file);
  const expected = inputs.map((input) => observer(file.file, file.text)(input));
  const faults: string[] = [];
  const observeProbed = observer(file.file, probed(file, mutants));
  const reach = inputs.map((input, i) => {
    const probes = new Uint8Array(mutants.length);
    if (observeProbed(input, probes) !== expected[i]) faults.push(`probes change the run on ${inspect(input)}`);
    return probes;
  });
  guarded(() =>
    mutants.forEach((mutant, m) => {
      let observe: ReturnType<typeof observer> | undefined;
      inputs.forEach((input, i) => {
        if (reach[i][m]) return;
        observe ??= observer(file.file, mutated(file, mutant));
        if (observe(input) !== expected[i]) faults.push(`${label(mutant)} matters on ${inspect(input)}`);
      });
    }),
  );
  return { mutants, faults, reach };
}
