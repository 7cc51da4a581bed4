import { cpSync } from 'node:fs';
import { beforeAll, describe, expect, test } from 'vitest';
import { patchesOf, projectOf, SCRIPT, suiteOf, TOTAL_SH } from '../runners/program/projects.js';
import { CLAMP, CLAMP_FILE, CLAMP_REPORT, TILL } from '../support/blind-subjects.js';
import { morphrank, morphrankJson, tempFolder, writeFiles } from '../support/cli.js';
import { firstReleaseProject } from '../support/first-release.js';
import { exported } from '../support/standard-report.js';

describe('a JavaScript suite', () => {
  const folder = tempFolder({ ...TILL, 'other.relations.js': '' });
  let key, mutants;
  beforeAll(async () => {
    const { next } = await morphrankJson(folder, ['run', 'till.relations.js', '--engine', 'stryker']);
    key = next.blindest[0].mutant;
    ({ mutants } = await morphrankJson(folder, ['mutants']));
  });

  /** A copy of the project, with its store. */
  function edited(files) {
    const copy = tempFolder();
    cpSync(folder, copy, { recursive: true });
    writeFiles(copy, files);
    return copy;
  }
  const withCode = (from, to) => edited({ 'src/till.js': TILL['src/till.js'].replace(from, to) });

  test('shows the change in context, each outcome, the smallest input and how its output differs', async () => {
    const [{ stdout, stderr }, json] = await Promise.all([
      morphrank(folder, ['explain', key.slice(0, 8)]),
      morphrankJson(`${folder}/src`, ['explain', key]),
    ]);
    expect(stderr).toBe('');
    expect(stdout).toContain(`${key}  src/till.js:10 in withTax  ArithmeticOperator\nEscaped`);
    expect(stdout).toContain('- 10    return sum * 1.25;\n+       return sum / 1.25;\n  11  }');
    expect(stdout).toMatch(/on baskets +on bulk +relation\nheld +held +doubling\nheld +held +adding/);
    expect(stdout).toMatch(
      /\(baskets, input 2\)[^]*first differs at \.gross:\n {2}- .*gross: 25[^]*\n {2}\+ .*gross: 16/,
    );
    expect(stdout).not.toContain('moved on');
    expect(json).toMatchObject({
      input: [20],
      original: { net: 20, gross: 25 },
      mutated: { net: 20, gross: 16 },
      source: { set: 'baskets', position: 2 },
      movedOn: false,
      mutant: { key, outcome: 'survived', changed: true, campaigns: [1, 2] },
    });
  });

  test('says so when no source input shows the mutant', async () => {
    const { key: harmless } = mutants.find(({ replacement }) => replacement === 'sum <= 0');
    const explanation = await morphrankJson(folder, ['explain', harmless]);
    expect(explanation).toMatchObject({ input: null, notes: ['It changes the output of no source input.'] });
  });

  test('says that the code has moved on, and runs the mutant while it exists', async () => {
    const [kept, gone] = await Promise.all([
      morphrankJson(withCode('let sum = 0', 'let sum = 80'), ['explain', key]),
      morphrank(withCode('* 1.25', '+ 1'), ['explain', key]),
    ]);
    expect(kept).toMatchObject({ movedOn: true, original: { gross: 125 }, mutated: { gross: 80 } });
    expect(gone.stdout).toMatch(/The code has moved on[^]*return sum \* 1.25;[^]*no longer has this mutant/);
  });

  test('shows what is stored when the suite is broken, unless the user named it', async () => {
    const broken = edited({ 'till.relations.js': 'export default (' });
    const [found, named, stored] = await Promise.all(
      [[], ['--suite', 'till.relations.js'], ['--no-run']].map((flags) =>
        morphrank(broken, ['explain', key, ...flags]),
      ),
    );
    expect([found, named, stored].map(({ exitCode }) => exitCode)).toEqual([0, 2, 0]);
    expect(found.stdout).toMatch(/sum \/ 1.25[^]*cannot be run.*till.relations.js/);
    expect(stored.stdout).not.toContain('cannot be run');
  });

  test('refuses a name that no mutant has', async () => {
    expect(await morphrank(folder, ['explain', 'nothing'])).toMatchObject({
      exitCode: 2,
      stderr: expect.stringContaining('there is no mutant "nothing"'),
    });
  });
});

test("a mutant of the first release's store is run, and shown in today's source", async () => {
  const folder = firstReleaseProject();
  const { mutants } = await morphrankJson(folder, ['mutants', '--subject', 'stats', '--engine', 'stryker']);
  const { key } = mutants.find(({ replacement }) => replacement === 'total -= values[i]');
  const { context, input, original, mutated } = await morphrankJson(folder, ['explain', key]);
  expect(context.mutated).toEqual(['    total -= values[i];']);
  const sum = input.reduce((a, b) => a + b);
  expect([original.total, mutated.total]).toEqual([sum, -sum]);
});

describe('patches of a program', () => {
  const project = projectOf({
    'tool/total.sh': TOTAL_SH,
    'total.relations.ts': suiteOf({ ...SCRIPT, timeoutMs: 60_000 }),
    ...patchesOf('total.sh', TOTAL_SH, {
      'minus.diff': ['sum + n', 'sum - n'],
      'adds.diff': ['echo', 'sum=1\necho'],
      'deletes.diff': ['sum=0\n', ''],
      'twice.diff': [TOTAL_SH, TOTAL_SH.replace('sum=0', 'sum=7').replace('echo $sum', 'echo -$sum')],
    }),
  });
  beforeAll(() => project.json(['run', '--mutants', 'mutants', '--screen']));

  test('one is run again from the folder that the campaign had', async () => {
    const { mutant, context, ...example } = await project.json(['explain', 'minus.diff']);
    expect([mutant.line, context.mutated]).toEqual([3, ['  sum=$((sum - n))']]);
    expect(example).toMatchObject({ input: [5, 4], original: 9, mutated: -9, movedOn: false });
  });

  test.each([
    ['adds.diff', '  4  done\n+    sum=1\n  5  echo $sum\n\n'],
    ['deletes.diff', '\n\n- 1  sum=0\n  2  for n'],
    ['twice.diff', '\n\n- sum=0\n+ sum=7\n  …\n- echo $sum\n+ echo -$sum\n\n'],
  ])('%s shows as the lines that it changes', async (label, change) => {
    expect((await project.command(['explain', label, '--no-run'])).stdout).toContain(change);
  });

  test('the standard report gives each in its place', async () => {
    const { source, mutants } = (await exported(project.folder)).files['tool/total.sh'];
    expect(source).toBe(TOTAL_SH);
    expect(
      mutants.map(({ location, status, replacement }) => [location.start.line, status, replacement]).sort(),
    ).toEqual([
      [1, 'Ignored', ''],
      [1, 'Killed', undefined],
      [3, 'Survived', 'sum=$((sum - n))'],
      [5, 'Killed', 'sum=1\n'],
    ]);
  });
});

test('an imported mutant is shown in its line, and compared with the working folder', async () => {
  const folder = tempFolder({ [CLAMP_FILE]: CLAMP, 'mutations.xml': CLAMP_REPORT });
  await morphrankJson(folder, ['import', 'mutations.xml']);
  const [{ key }] = (await morphrankJson(folder, ['mutants'])).mutants;
  const { stdout } = await morphrank(folder, ['explain', key]);
  expect(stdout).toMatch(
    /> +6 +if \(value > most\) \{\n +\^ changed conditional boundary[^]*held +shifting[^]*cannot be run again/,
  );
  expect(stdout).not.toContain('moved on');
  writeFiles(folder, { [CLAMP_FILE]: CLAMP.replace('most)', 'most + 1)') });
  expect(await morphrankJson(folder, ['explain', key])).toMatchObject({ movedOn: true, input: null });
});
