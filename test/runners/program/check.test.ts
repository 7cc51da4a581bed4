import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { openRunner } from '../../../dist/src/runners/open-runner.js';
import { RELATIONS, SCRIPT, scriptProject, TOTAL_SH } from './projects.js';

test('check runs a source input once for all relations, with any number of workers', async () => {
  const project = scriptProject({});
  for (const concurrency of [1, 3]) {
    expect(await project.json(['check', '--concurrency', concurrency])).toMatchObject({ passed: true });
    const inputs = project.executions().map(({ input }) => input.join());
    expect(inputs.sort()).toEqual(['1,2,3', '1,2,3,0', '10,8', '2,4,6', '3,2,1', '4,5', '5,4', '5,4,0']);
  }
  expect(project.leftovers()).toEqual([]);
});

test('--concurrency executes side by side', async () => {
  // Each execution waits until the other has begun.
  const start = `while (fs.readFileSync(process.env.LOG, 'utf8').split('\\n').length < 3) execFileSync('sleep', ['0.05']);`;
  const project = scriptProject({}, { start, relations: 'one: ({ input, run }) => run(input)' });
  expect(await project.json(['check', '--concurrency', 2])).toMatchObject({ passed: true });
});

test('--concurrency overlaps relations, and reports them in their order', async () => {
  const start = `while (input[0] === 1 && !fs.readFileSync(process.env.LOG, 'utf8').includes('[2]')) execFileSync('sleep', ['0.05']);`;
  const relations = 'waits: ({ run }) => run([1]), releases: ({ run }) => run([2])';
  const project = scriptProject({}, { start, relations });
  const { results } = await project.json(['check', '--concurrency', 2, '--input', 1]);
  expect(results.map(({ relation, outcome }) => `${relation} ${outcome}`)).toEqual(['waits held', 'releases held']);
});

test('a relation gets an output of its own, and `cache: false` executes every run', async () => {
  const spoil = 'async ({ input, run }) => (await run(input)).push(0) === input.length + 1';
  const suite = { start: 'return input;', relations: `a: ${spoil}, b: ${spoil}` };
  for (const [more, executions] of [
    ['', 2],
    ['cache: false', 4],
  ]) {
    const project = scriptProject({}, { ...suite, more });
    expect(await project.json(['check'])).toMatchObject({ passed: true });
    expect(project.executions()).toHaveLength(executions);
  }
});

test('check shows a violation with its executions, and goes on after a subject that exits', async () => {
  const start = `if (input.length === 4) process.exit(7);\n${SCRIPT.start}`;
  const project = scriptProject({}, { start, relations: RELATIONS }, { 'tool/total.sh': TOTAL_SH.replace('=0', '=1') });
  const { exitCode, stdout } = await project.command(['check', '--json']);
  const { results } = JSON.parse(stdout);
  expect(results.map(({ outcome }) => outcome)).toEqual(['held', 'violated', 'crashed', 'held']);
  expect(results[1].sources[0].failure.text).toMatch(/input: +\[ 2, 4, 6 \]\n +output: 13\n[^]*--relation doubling/);
  expect(results[2].sources[0].failure.message).toContain('code 7');
  expect(exitCode).toBe(1);
});

test('a difference is that of the smallest source input that shows it', async () => {
  const project = scriptProject({
    a: ['sum=0', 'sum=1'],
    b: ['sum + n', 'n + sum'],
    c: ['sum=0', '[ $# = 3 ] && exit 5; sum=0'],
  });
  vi.stubEnv('LOG', join(project.outside, 'log'));
  const options = { purpose: 'campaign', concurrency: 1, mutants: join(project.folder, 'mutants') };
  const runner = await openRunner(join(project.folder, 'total.relations.ts'), options);
  try {
    const [a, b, c] = await Promise.all(
      (await runner.mutants('supplied')).map((mutant) => runner.difference(mutant, ['small'])),
    );
    expect(a).toMatchObject({ position: 2, input: { value: [5, 4] }, original: { value: 9 }, mutated: { value: 10 } });
    expect(b).toBeUndefined();
    expect(c).toMatchObject({ position: 1, mutated: { text: expect.stringMatching(/^threw .*Command failed/) } });
    expect(runner.sourceOf('tool/total.sh').text).toBe(TOTAL_SH);
  } finally {
    await runner.close();
  }
});
