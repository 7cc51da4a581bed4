// What `morphrank run` on kNN costs again: with nothing changed, and after the suite gains a relation.
import { readFileSync, writeFileSync } from 'node:fs';
import { copySubject, target, timedRun } from './timed-run.js';

const ADDED = `'reversing the training data keeps predictions': async ({ input, run }) => {
  assert.deepEqual(await run({ ...input, training: input.training.toReversed() }), await run(input));
},`;

const suite = copySubject('knn');
const first = await timedRun(suite, []);
console.log(`first run, both engines and source sets: ${(first.wallMs / 1000).toFixed(1)} s`);

async function rerun(what, limit, inWords) {
  const { wallMs, reuse } = await timedRun(suite, []);
  const share = wallMs / first.wallMs;
  const reused = `${reuse.reused} of ${reuse.cells} cells reused`;
  target(`${what}: ${share.toFixed(3)} of the first run, of under ${inWords} (${reused})`, share < limit);
}

await rerun('nothing changed', 1 / 5, 'a fifth');
const text = readFileSync(suite, 'utf8');
if (!text.includes('relations: {')) throw new Error('the suite has no place for a further relation');
writeFileSync(suite, text.replace('relations: {', `relations: {\n${ADDED}`));
await rerun('a relation added', 1 / 3, 'a third');
