import { appendFileSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { execaSync } from 'execa';
import { expect, test, vi } from 'vitest';
import { writeFiles } from '../../support/cli.js';
import { compiledProject, patchesOf, processesWith, RELATIONS, RUN, scriptProject, TOTAL_SH } from './projects.js';

const PATIENCE = { timeout: 60_000, interval: 50 };
const distinct = (executions) => new Set(executions.map(({ program, input }) => `${program} ${input}`)).size;
const ofMutants = (executions) => executions.filter(({ program }) => !/original-\d+$/.test(program));

const C_EDITS = {
  'skips-first': ['i = 1', 'i = 2'],
  'starts-at-one': ['sum = 0', 'sum = 1'],
  negates: ['sum +=', 'sum -='],
  harmless: ['> 99', '> 98'],
  'aborts-on-four': ['  long sum', '  if (count == 5) abort();\n  long sum'],
  // Its child leaves the session, and is orphaned.
  'hangs-on-four': [
    '  long sum',
    '  if (count == 5) { if (!fork() && (setsid(), fork())) return 0; for (;;) pause(); }\n  long sum',
  ],
  'always-hangs': ['  long sum', '  for (;;) pause();\n  long sum'],
  broken: ['long sum', 'long'],
};
const C_MATRIX = {
  'skips-first': 'vhhh 1',
  'starts-at-one': 'hvhh 1',
  negates: 'hhhs 1',
  harmless: 'hhhh 0',
  'aborts-on-four': 'hhch 1',
  'hangs-on-four': 'hhth 1',
  'always-hangs': 'tttt 1',
  broken: 'nonviable',
};

test('a compiled program gives every outcome, runs each execution once, and leaves nothing behind', async () => {
  const project = compiledProject(C_EDITS);
  const { campaigns } = await project.json([...RUN, '--engine', 'mine']);
  expect(campaigns).toMatchObject([{ engine: 'mine', complete: true }]);
  expect(await project.matrix()).toEqual(C_MATRIX);
  expect(project.leftovers()).toEqual([]);
  expect(readdirSync(join(project.folder, 'tool')).sort()).toEqual(['Makefile', 'total.c']);
  const executions = ofMutants(project.executions());
  expect(distinct(executions)).toBe(executions.length);
  expect(executions.filter(({ others }) => others > 0)).toEqual([]);
  const { rows } = await project.json(['sql', "SELECT file, line, replacement FROM mutant WHERE label = 'negates'"]);
  expect(rows).toEqual([{ file: 'tool/total.c', line: 8, replacement: 'sum -= atol(words[i]);' }]);
});

test('after kill -9 in a hang no process or folder is left, and resuming gives the same matrix', async () => {
  const project = compiledProject(C_EDITS);
  // An up-to-date build in the user's folder must not hide a mutant.
  execaSync('make', { cwd: join(project.folder, 'tool') });
  const running = project.command(RUN);
  const isOurs = (pid) => project.leftovers().includes(pid);
  const hanging = () => processesWith(['/total', 1, 2, 3, 0, ''].join('\0'), 'cmdline').filter(isOurs);
  await vi.waitFor(() => expect(hanging().length).toBeGreaterThan(1), PATIENCE);
  running.kill('SIGKILL');
  await running;
  await vi.waitFor(() => expect(project.leftovers()).toEqual([]), PATIENCE);
  expect(Object.values(await project.matrix())).toContain('not-run');

  const { campaigns, reuse } = await project.json(RUN);
  expect(campaigns).toMatchObject([{ id: 1, complete: true }]);
  expect(reuse.reused).toBeGreaterThan(0);
  expect(await project.matrix()).toEqual(C_MATRIX);
  expect(project.leftovers()).toEqual([]);
});

const onFour = (command) => ['sum=0', `[ $# = 4 ] && { ${command}; }; sum=0`];
const QUIET = '>/dev/null 2>&1';

test('a script gives every outcome, and what it starts ends with its execution', async () => {
  // No execution may meet a process of an earlier one.
  const start = `
    const last = process.env.LOG + '.' + process.ppid + '.' + process.pid;
    const stat = fs.existsSync(last) && '/proc/' + fs.readFileSync(last, 'utf8').trim() + '/stat';
    if (stat && fs.existsSync(stat) && !/\\) Z/.test(fs.readFileSync(stat, 'utf8'))) return NaN;
    const env = { ...process.env, LAST: last };
    return Number((await promisify(execFile)('sh', [program + '/total.sh', ...words], { env })).stdout);`;
  const daemon = `setsid sleep 1000 ${QUIET} & echo $! > "$LAST"`;
  const project = scriptProject(
    {
      'starts-at-one': ['sum=0', 'sum=1'],
      negates: ['sum + n', 'sum - n'],
      'leaves-a-daemon': ['sum=0', `${daemon}; sum=0`],
      fails: onFour(`${daemon}; exit 1`),
      hangs: onFour(`${daemon}; sleep 1000`),
      'kills-its-worker': onFour('kill -9 $PPID; sleep 1000'),
      'spoils-its-copy': ['echo $sum', 'echo $sum; echo "echo 0" > "$(dirname "$0")/more.sh"; mktemp >&2'],
      'is-next': ['sum=0', '[ -e "$(dirname "$0")/more.sh" ] && exit 1; sum=0'],
    },
    { start },
    { 'mutants/whole-file/total.sh': TOTAL_SH.replace('sum + n', 'n') },
  );
  await project.json([...RUN, '--concurrency', 1]);
  expect(await project.matrix()).toEqual({
    'starts-at-one': 'hvhh 1',
    negates: 'hhhs 1',
    'leaves-a-daemon': 'hhhh 0',
    fails: 'hhch 1',
    hangs: 'hhth 1',
    'kills-its-worker': 'hhch 1',
    'spoils-its-copy': 'hhhh 0',
    'is-next': 'hhhh 0',
    'whole-file': 'vhvh 1',
  });
  expect(project.leftovers()).toEqual([]);
});

test('a relation that never stops calling run times out, and one may expect a throw', async () => {
  const relations = `
    'counts down': async ({ input, run }) => { while ((await run(input)) < 0); },
    refuses: ({ run }) => assert.rejects(run(['(']), /Command failed/),
    'refuses again': ({ run }) => run(['(']).then(() => false, (error) => error.code > 0),`;
  const project = scriptProject(
    { negates: ['sum + n', 'sum - n'], accepts: ['sum=0', '[ "$1" = "(" ] && exit; sum=0'] },
    { relations },
  );
  await project.json(RUN);
  expect(await project.matrix()).toEqual({ negates: 'thh 1', accepts: 'hvv 1' });
});

const SH_EDITS = {
  'starts-at-one': ['sum=0', 'sum=1'],
  harmless: ['sum + n', 'n + sum'],
  'on-four': onFour('echo 0; exit'),
};
const SH_MATRIX = { 'starts-at-one': 'hvhh 1', harmless: 'hhhh 0', 'on-four': 'hhvh 1' };

test('--screen runs only the source inputs of a mutant that changes none, and a plain run fills in the rest', async () => {
  const project = scriptProject(SH_EDITS);
  await project.json([...RUN, '--screen']);
  expect(await project.matrix()).toEqual({ 'starts-at-one': 'hvhh 1', harmless: '???? 0', 'on-four': '???? 0' });
  const executions = ofMutants(project.executions());
  const counts = [...new Set(executions.map(({ program }) => program))].map(
    (program) => executions.filter((execution) => execution.program === program).length,
  );
  expect(counts.sort()).toEqual([2, 2, 7]);

  expect((await project.json(RUN)).reuse).toEqual({ cells: 12, reused: 4 });
  expect(await project.matrix()).toEqual(SH_MATRIX);
});

test('--covered leaves out uncovered mutants before sampling', async () => {
  const project = scriptProject(SH_EDITS, {}, { 'lcov.info': 'SF:total.sh\nDA:1,0\nDA:3,1\nend_of_record\n' });
  await project.json([...RUN, '--covered', 'lcov.info', '--sample', 1]);
  expect(await project.matrix()).toEqual({ harmless: 'hhhh 0' });
});

test("reuse knows the folder's content, the build and the mutant, also where the folder holds the store", async () => {
  const start = `return Number(execFileSync('sh', [program + '/tool/total.sh', ...words]));`;
  const project = scriptProject({}, { program: { folder: '.', build: ['true'] }, start });
  const supply = (edits) => writeFiles(project.folder, patchesOf('tool/total.sh', TOTAL_SH, edits));
  const edit = (from, to) => {
    const suite = join(project.folder, 'total.relations.ts');
    writeFileSync(suite, readFileSync(suite, 'utf8').replace(from, to));
  };
  const reused = async () => (await project.json([...RUN, '--db', 'here.db'])).reuse.reused;
  writeFiles(project.outside, { 'library/part': 'one' });
  symlinkSync(join(project.outside, 'library'), join(project.folder, 'tool/library'));
  supply({ a: SH_EDITS.harmless, b: SH_EDITS['on-four'] });
  expect(await reused()).toBe(0);

  supply({ a: SH_EDITS['starts-at-one'] });
  edit('relations: {', 'relations: { more: async ({ input, run }) => (await run(input)) < 99,');
  expect(await reused()).toBe(4);
  expect(await project.matrix('here.db')).toEqual({ a: 'hhvhh 1', b: 'hhhvh 1' });
  appendFileSync(join(project.folder, 'tool/total.sh'), '# edited\n');
  expect(await reused()).toBe(0);
  appendFileSync(join(project.outside, 'library/part'), 'two');
  expect(await reused()).toBe(0);
  edit('["true"]', '["true","again"]');
  expect(await reused()).toBe(0);
});

test('shards merge into the whole matrix', async () => {
  const project = scriptProject(SH_EDITS);
  for (const k of [1, 2]) await project.json([...RUN, '--shard', `${k}/2`, '--db', `${k}.db`]);
  await project.json(['merge', '1.db', '2.db']);
  expect(await project.matrix()).toEqual(SH_MATRIX);
});

test.each([
  ['a stale patch', {}, { 'tool/total.sh': 'echo 0\n' }, 2, /mutants.harmless: this patch does not apply/],
  [
    'a failing build',
    { program: { folder: 'tool', build: ['sh', '-c', 'echo no luck; exit 4'] } },
    {},
    3,
    /code 4\nno luck/,
  ],
  ['a build in one text', { program: { folder: 'tool', build: ['make all'] } }, {}, 2, /cannot be started/],
  ['a missing folder', { program: { folder: 'nowhere' } }, {}, 2, /there is no folder/],
  ['a failing relation', { relations: `${RELATIONS} never: () => false` }, {}, 3, /"never" is violated on input 1/],
  [
    'a path in the output',
    { start: 'return program;', relations: 'r: ({ input, run }) => run(input)' },
    {},
    3,
    /two different outputs/,
  ],
])('%s is refused, and no mutant runs', async (_, suite, files, code, message) => {
  const project = scriptProject({ harmless: SH_EDITS.harmless }, suite, files);
  const { exitCode, stderr } = await project.command(RUN);
  expect(stderr).toMatch(message);
  expect(exitCode).toBe(code);
  expect(ofMutants(project.executions())).toEqual([]);
  expect(project.leftovers()).toEqual([]);
});
