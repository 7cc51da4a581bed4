// The "classes" here are shell scripts, and the "compiler" is `cp`, so that no JDK is needed.
import { expect, test } from 'vitest';
import { projectOf, RUN, suiteOf, TOTAL_SH } from './projects.js';

const MUTATED = TOTAL_SH.replace('sum=0', 'sum=1');
const COMPILE = ['sh', '-c', 'mkdir -p out/p && cp src/p/Total.java out/p/Total.class'];
const start = `return Number(execFileSync('sh', [program + '/out/p/Total.class', ...words]));`;
const SOURCES = { 'tool/src/p/Total.java': TOTAL_SH };
const CLASSES = { 'tool/out/p/Total.class': TOTAL_SH };

const PIT = {
  'mutants/p/Total/mutants/0/p.Total.class': MUTATED,
  'mutants/p/Total/mutants/0/details.txt':
    'MutationDetails [id=MutationIdentifier [location=Location [clazz=p.Total, method=sum, methodDesc=()I], indexes=[3], ' +
    'mutator=org.pitest.InlineConstantMutator], filename=Total.java, block=[0], lineNumber=7, ' +
    'description=Substituted 0 with 1, testsInOrder=[]]',
};
const MAJOR = {
  'mutants/mutants.log': '1:LVR:0:POS:p.Total@sum():7:0 |==> 1\n',
  'mutants/mutants/1/p/Total.java': MUTATED,
};
const MUJAVA = {
  'mutants/p.Total/original/Total.java': TOTAL_SH,
  'mutants/p.Total/traditional_mutants/mutation_log': 'AOIS_1:7:int_sum():0 => 1\n',
  'mutants/p.Total/traditional_mutants/int_sum()/AOIS_1/Total.java': 'not compiled',
  'mutants/p.Total/traditional_mutants/int_sum()/AOIS_1/Total.class': MUTATED,
};

const projectWith = (files, build) =>
  projectOf({ 'total.relations.ts': suiteOf({ program: { folder: 'tool', build }, start }), ...files });

test.each([
  ['pit', 'a class that the build makes', { ...PIT, ...SOURCES }, COMPILE, 'p.Total/0'],
  ['major', 'a source that the build compiles', { ...MAJOR, ...SOURCES }, COMPILE, '1'],
  ['mujava', 'a class, where nothing is built', { ...MUJAVA, ...SOURCES, ...CLASSES }, undefined, 'AOIS_1'],
])('a mutant of %s replaces %s', async (engine, _, files, build, label) => {
  const project = projectWith(files, build);
  expect((await project.json(RUN)).campaigns).toMatchObject([{ engine }]);
  const { rows } = await project.json(['sql', 'SELECT label, line, method, outcomes FROM mutant']);
  expect(rows).toEqual([{ label, line: 7, method: 'sum', outcomes: 'hvhh' }]);
});

test.each([
  ['a class that only a jar holds', { ...PIT, 'tool/total.jar': 'PK' }, /holds no p.Total.class.*unpack it/],
  ['a source that nothing compiles', { ...MAJOR, ...SOURCES, ...CLASSES }, /nothing compiles/],
])('%s is refused', async (_, files, message) => {
  expect(await projectWith(files).command(RUN)).toMatchObject({ exitCode: 2, stderr: expect.stringMatching(message) });
});
