// `npm run bench [-- TOPIC...]`: runs the benchmarks one after another. Exits 1 if any misses its target.
import { spawnSync } from 'node:child_process';
import { availableParallelism, cpus } from 'node:os';
import { fileURLToPath } from 'node:url';

const TOPICS = [
  'stock-stryker',
  'large-project',
  'plain-way',
  'reuse',
  'import',
  'analysis',
  'relations',
  'queries',
  'start-up',
  'install',
  'java',
  'program',
];

const topics = process.argv.length > 2 ? process.argv.slice(2) : TOPICS;
if (!topics.every((topic) => TOPICS.includes(topic))) {
  console.error(`Choose from ${TOPICS.join(', ')}.`);
  process.exit(2);
}
console.log(`Node ${process.versions.node}, ${availableParallelism()} cores, ${cpus()[0]?.model}`);
for (const topic of topics) {
  console.log(`\n## ${topic}`);
  const script = fileURLToPath(new URL(`${topic}.js`, import.meta.url));
  if (spawnSync(process.execPath, [script], { stdio: 'inherit' }).status !== 0) process.exitCode = 1;
}
