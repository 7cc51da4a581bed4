// Runs first in each thread and Node process that the subject starts. The overlay's file is the query of its URL.
import { appendFileSync, readFileSync } from 'node:fs';
import { PROBES } from '../../../model/source-mutant.js';
import { EXPOSE, STEPS } from '../program.js';
import { watchReads } from './file-reads.js';
import { layOver } from './node-loader.js';
import { logLine, type LogKind, type Overlay } from './overlay.js';

const overlay = JSON.parse(
  readFileSync(decodeURIComponent(new URL(import.meta.url).search.slice(1)), 'utf8'),
) as Overlay;
const reported = new Set<string>();

function report(kind: LogKind, value: string | number): void {
  const line = logLine(kind, value);
  if (!overlay.log || reported.has(line)) return;
  reported.add(line);
  appendFileSync(overlay.log, line);
}

const passed: boolean[] = [];
const probes = new Proxy(passed, {
  set: (_, index) => (passed[Number(index)] ??= (report('probe', Number(index)), true)),
});
Object.defineProperties(globalThis, {
  // Here a hang is left to the clock.
  [STEPS]: { value: { left: Infinity, longest: Infinity } },
  [PROBES]: { value: probes },
  [EXPOSE]: { value: (path: string) => report('module', path) },
});
process.execArgv = process.execArgv.filter((option) => !option.includes(import.meta.url));
if (overlay.log)
  watchReads(
    (path) => report('file', path),
    (path) => Object.hasOwn(overlay.program.modules, path),
  );
layOver(overlay);
