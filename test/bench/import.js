// Does a large PIT matrix import as a stream? Each measurement is a process of its own, timed from start to exit.
import { closeSync, createReadStream, mkdtempSync, openSync, rmSync, statSync, writeSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { spawnSync } from 'node:child_process';
import { SaxesParser } from 'saxes';

const CLI = join(import.meta.dirname, '../../dist/src/cli/main.js');
const [SMALL, LARGE] = [5000, 50_000];
const RELATIONS = 40;
const ROUNDS = 3;
const TARGETS = { peakMb: 300, overParsing: 3, growth: 12 };
const REPORT_PEAK = `data:text/javascript,process.on('exit', () => console.error('peak', process.resourceUsage().maxRSS))`;

const owner = 'org.example.RelationsTest';
const TESTS = Array.from(
  { length: RELATIONS },
  (_, n) => `${owner}.[engine:junit-jupiter]/[class:${owner}]/[method:relation${n}()]`,
);

/** Every test covers every mutant, which gives the longest report of its shape. */
function generate(file, mutants) {
  const descriptor = openSync(file, 'w');
  let state = 1;
  const random = () => (state = (state * 48271) % 2147483647) / 2147483647;
  writeSync(descriptor, '<?xml version="1.0" encoding="UTF-8"?>\n<mutations partial="true">\n');
  for (let n = 0; n < mutants; n++) {
    const chance = random() < 0.3 ? 0 : random() / 2;
    const killers = TESTS.filter(() => random() < chance);
    const unit = `Unit${Math.floor(n / 200)}`;
    writeSync(
      descriptor,
      `<mutation detected='${killers.length > 0}' status='${killers.length > 0 ? 'KILLED' : 'SURVIVED'}' numberOfTestsRun='${RELATIONS}'>` +
        `<sourceFile>${unit}.java</sourceFile><mutatedClass>org.example.${unit}</mutatedClass>` +
        `<mutatedMethod>step${Math.floor(n / 10) % 20}</mutatedMethod><methodDescription>(II)I</methodDescription>` +
        `<lineNumber>${10 + (n % 200)}</lineNumber><mutator>org.pitest.mutationtest.engine.gregor.mutators.MathMutator</mutator>` +
        `<indexes><index>${n % 10}</index></indexes><blocks><block>0</block></blocks>` +
        `<killingTests>${killers.join('|')}</killingTests>` +
        `<succeedingTests>${TESTS.filter((test) => !killers.includes(test)).join('|')}</succeedingTests>` +
        `<coveringTests>${TESTS.join('|')}</coveringTests>` +
        '<description>Replaced integer addition with subtraction</description></mutation>\n',
    );
  }
  writeSync(descriptor, '</mutations>\n');
  closeSync(descriptor);
}

/** The importer's XML parser, with handlers that only count. */
async function merelyParse(file) {
  const parser = new SaxesParser({ position: false });
  let events = 0;
  for (const event of ['opentag', 'text', 'closetag']) parser.on(event, () => events++);
  for await (const chunk of createReadStream(file, 'utf8')) parser.write(chunk);
  parser.close();
  console.log(events);
}

function measure(args) {
  const start = performance.now();
  const { status, stdout, stderr } = spawnSync(process.execPath, ['--import', REPORT_PEAK, ...args], {
    encoding: 'utf8',
  });
  if (status !== 0) throw new Error(stderr);
  return { ms: performance.now() - start, peakMb: Number(/peak (\d+)/.exec(stderr)[1]) / 1024, stdout };
}

function measureImport(file, expected) {
  const store = join(mkdtempSync(`${file}-`), 'store.db');
  const result = measure([CLI, 'import', file, '--db', store, '--json']);
  const [{ mutants, cells }] = JSON.parse(result.stdout).campaigns;
  if (mutants !== expected || cells.failed + cells.held !== expected * RELATIONS) throw new Error(result.stdout);
  return result;
}

function benchmark(folder) {
  const [small, large] = [SMALL, LARGE].map((mutants) => join(folder, `${mutants}.xml`));
  generate(small, SMALL);
  generate(large, LARGE);
  const rounds = Array.from({ length: ROUNDS }, () => ({
    parsing: measure([import.meta.filename, '--parse', large]),
    large: measureImport(large, LARGE),
    small: measureImport(small, SMALL),
  }));
  const median = (name) => rounds.map((round) => round[name].ms).sort((a, b) => a - b)[ROUNDS >> 1];
  const peakMb = Math.max(...rounds.map((round) => round.large.peakMb));
  console.log(`${LARGE} mutants by ${RELATIONS} relations: ${Math.round(statSync(large).size / 1e6)} MB of XML`);
  console.log(`import ${Math.round(median('large'))} ms, parsing alone ${Math.round(median('parsing'))} ms`);
  for (const [what, value, target] of [
    ['peak memory, MB', peakMb, TARGETS.peakMb],
    ['import / parsing alone', median('large') / median('parsing'), TARGETS.overParsing],
    [`${LARGE} / ${SMALL} mutants`, median('large') / median('small'), TARGETS.growth],
  ]) {
    console.log(`${what}: ${value.toFixed(2)} (at most ${target})${value > target ? ' MISSED' : ''}`);
    if (value > target) process.exitCode = 1;
  }
}

if (process.argv[2] === '--parse') await merelyParse(process.argv[3]);
else {
  const folder = mkdtempSync(join(tmpdir(), 'morphrank-bench-'));
  try {
    benchmark(folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
