// Times a whole `morphrank run` on a copy of a subject, and watches its workers' memory.
import { cpSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { execa } from 'execa';

export const ROOT = fileURLToPath(new URL('../../', import.meta.url));

export const SUBJECTS = process.env.SUBJECTS?.split(',') ?? ['knn', 'aligner', 'ner', 'earcut', 'fast-diff'];

/** Of each npm library: what is copied into `src`, and the type of its modules. */
const LIBRARIES = {
  earcut: { from: 'src', to: 'src', type: 'module' },
  'fast-diff': { from: 'diff.js', to: 'src/diff.js', type: 'commonjs' },
  'chrono-node': { from: 'src', to: 'src', type: 'module' },
};

/** The path of the copy's suite. The copy is removed when this process ends. */
export function copySubject(name) {
  const folder = mkdtempSync(join(tmpdir(), 'morphrank-bench-'));
  process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
  const suite = `${name}.relations.ts`;
  if (Object.hasOwn(LIBRARIES, name)) {
    const { from, to, type } = LIBRARIES[name];
    cpSync(join(ROOT, 'node_modules', name, from), join(folder, to), { recursive: true });
    cpSync(join(ROOT, 'test/bench/libraries', suite), join(folder, suite));
    writeFileSync(join(folder, 'src/package.json'), JSON.stringify({ type }));
  } else cpSync(join(ROOT, 'subjects', name), folder, { recursive: true });
  return join(folder, suite);
}

/** The largest peak of resident memory among a process's children, in MB. Only Linux tells. */
function peakOfChildren(parent) {
  const peaks = readdirSync('/proc').map((pid) => {
    try {
      const status = /^\d+$/.test(pid) ? readFileSync(`/proc/${pid}/status`, 'utf8') : '';
      return status.includes(`\nPPid:\t${parent}\n`) ? /VmHWM:\s*(\d+)/.exec(status)[1] / 1024 : 0;
    } catch {
      return 0;
    }
  });
  return Math.max(...peaks);
}

export async function timedRun(suite, flags, root = ROOT) {
  const words = [join(root, 'dist/src/cli/main.js'), 'run', suite, '--db', `${suite}.db`, '--json', ...flags];
  const run = execa(process.execPath, words.map(String));
  let workerMb;
  const watch = () => (workerMb = Math.max(workerMb ?? 0, peakOfChildren(run.pid)));
  const timer = process.platform === 'linux' ? setInterval(watch, 200) : undefined;
  const { stdout, stderr, durationMs } = await run.finally(() => clearInterval(timer));
  return { ...JSON.parse(stdout), wallMs: durationMs, workerMb, stderr };
}

export function target(claim, isMet) {
  console.log(`${isMet ? 'met   ' : 'MISSED'} ${claim}`);
  if (!isMet) process.exitCode = 1;
}
