// How long does `morphrank --help` take, beside a Node that does nothing?
import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { target } from './timed-run.js';

const CLI = fileURLToPath(new URL('../../dist/src/cli/main.js', import.meta.url));
const ROUNDS = 21;
const TARGET = 3;

function timeOf(words) {
  const start = performance.now();
  if (spawnSync(process.execPath, words).status !== 0) throw new Error(`node ${words.join(' ')} failed`);
  return performance.now() - start;
}

// The two take turns, so that a change in the machine's load hits both.
const rounds = Array.from({ length: ROUNDS }, () => [timeOf(['-e', '0']), timeOf([CLI, '--help'])]);
const [bare, help] = [0, 1].map((side) => rounds.map((round) => round[side]).sort((a, b) => a - b)[ROUNDS >> 1]);
console.log(`Medians of ${ROUNDS}: node -e 0, ${bare.toFixed(0)} ms; morphrank --help, ${help.toFixed(0)} ms`);
target(`--help takes ${(help / bare).toFixed(2)} times as long, and may take ${TARGET}`, help <= TARGET * bare);
