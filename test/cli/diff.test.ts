import fc from 'fast-check';
import { expect, test } from 'vitest';
import { diffCampaigns, diffMatrices } from '../../src/queries/diff.js';
import { gitIn, morphrank, morphrankJson, tempFolder } from '../support/cli.js';
import { addCampaign, folderWith, openStore } from '../support/past-campaigns.js';

function matrix({ relations = 'abc', mutants, ...campaign }) {
  return {
    campaign: { scope: 'full', complete: true, origin: 'run', ...campaign },
    relations: [...relations].map((name) => ({ name })),
    mutants: Object.entries(mutants).map(([key, row]) => ({ key, ...(row.length ? { outcomes: row } : row) })),
  };
}
const diff = (from, to) => diffMatrices(matrix(from), matrix(to));
const cells = (kills) => kills.map(({ key, relation }) => `${key} ${relation}`);

test('finds kills gained and lost, and mutants and relations added and gone', () => {
  const result = diff(
    { mutants: { spare: 'vvh', only: 'vhh', won: 'hhh', old: 'vhh' } },
    { relations: 'dba', mutants: { won: 'hvh', fresh: 'hhh', spare: 'hvh', only: 'hhu' } },
  );
  expect(cells(result.killsLost)).toEqual(['only a', 'spare a']);
  expect(cells(result.killsGained)).toEqual(['won b']);
  expect(result).toMatchObject({
    mutantsAdded: [{ key: 'fresh', outcome: 'survived' }],
    mutantsGone: [{ key: 'old', outcome: 'killed' }],
    relationsAdded: ['d'],
    relationsGone: ['c'],
  });
});

test('an unknown cell, a crash or a timeout is no lost kill', () => {
  const result = diff({ mutants: { m: 'vvv', n: '?hh' } }, { mutants: { m: '?ct', n: 'vhh' } });
  expect(result).toMatchObject({ killsLost: [], killsGained: [] });
  expect(result.killsUnconfirmed.map(({ after }) => after)).toEqual(['unknown', 'crashed', 'timeout']);
});

test('dropping a relation loses the kills that no other makes, and renaming it loses none', () => {
  const from = { mutants: { only: 'hhv', spare: 'vhv' } };
  expect(cells(diff(from, { relations: 'ab', mutants: { only: 'hh', spare: 'vh' } }).killsLost)).toEqual(['only c']);
  expect(diff(from, { ...from, relations: 'abz' })).toMatchObject({ killsLost: [], killsGained: [] });
});

test('reports that name no test are compared by status', () => {
  const report = (status) => ({
    relations: '',
    origin: 'pit',
    complete: false,
    mutants: { m: { outcomes: '', status } },
  });
  expect(diff(report('killed'), report('survived')).killsLost).toMatchObject([{ relation: null, after: 'survived' }]);
  expect(diff({ mutants: { m: 'vhh' } }, report('killed'))).toMatchObject({ killsLost: [], relationsGone: [] });
});

test.each([{ scope: 'since' }, { scope: 'sample' }, { complete: false }])('nothing is gone from %j', (partial) => {
  const result = diff({ mutants: { m: 'vhh', n: 'vhh' } }, { ...partial, mutants: { m: 'vhh', fresh: 'hhh' } });
  expect(result).toMatchObject({ mutantsGone: [], mutantsNotCompared: 1, mutantsAdded: [{ key: 'fresh' }] });
});

test('what one direction loses the other gains, and a campaign equals itself in any order', () => {
  const letters = fc.string({ unit: fc.constantFrom(...'vfcthhsu?'), minLength: 3, maxLength: 3 });
  const side = fc.record({
    relations: fc.constantFrom('abc', 'cab', 'abd'),
    mutants: fc.dictionary(fc.constantFrom(...'mnopq'), letters),
  });
  const property = fc.property(side, side, (a, b) => {
    expect(cells(diff(a, b).killsLost).sort()).toEqual(cells(diff(b, a).killsGained).sort());
    const reverse = (text) => [...text].reverse().join('');
    const rows = Object.entries(a.mutants).map(([key, row], line) => [key, { outcomes: reverse(row), line }]);
    const moved = { relations: reverse(a.relations), mutants: Object.fromEntries(rows.reverse()) };
    expect(Object.values(diff(a, moved)).filter(Array.isArray).flat()).toEqual([]);
  });
  fc.assert(property, { seed: 1 });
});

const folder = folderWith(
  { revision: 'abc1234', mutants: { m: 'vhh' } },
  { revision: 'abc1234', engine: 'classic', mutants: { k: 'hhh' } },
  { revision: '42', mutants: { m: 'hhh' } },
  { revision: '42', engine: 'classic', mutants: { k: 'vhh' } },
  { revision: '42', scope: 'since', mutants: {} },
  { revision: '42', sources: 'large', mutants: { m: 'vhh' } },
);

test('revisions are paired by engine and source set', () => {
  const pairs = (from, to, filter) => {
    const { diffs, unpaired } = diffCampaigns(openStore(folder), from, to, filter);
    return [...diffs.map((one) => `${one.from.id}-${one.to.id}`), ...unpaired.map(({ id }) => id)];
  };
  expect(pairs('abc1234def5678', 'rev:42')).toEqual(['1-3', '2-4', 6]);
  expect(pairs('abc1234', 'latest', { engine: 'classic' })).toEqual(['2-4']);
  expect(pairs('1', 'latest')).toEqual(['1-3']);
  expect(() => pairs('nope', '1')).toThrow('or a revision: abc1234, 42');
});

test('--fail-on-lost-kills fails on a loss, and refuses to pass when nothing was compared', async () => {
  const gate = (...args) => morphrank(folder, ['diff', ...args, '--fail-on-lost-kills']);
  const runs = await Promise.all([
    gate(1, 3, '--format', 'csv'),
    gate(2, 4),
    gate(1, 2),
    gate('rev:42', 'latest'),
    morphrank(folder, ['diff', 1, 3]),
  ]);
  expect(runs.map(({ exitCode }) => exitCode)).toEqual([1, 0, 2, 2, 0]);
  expect(runs[0].stdout).toContain('\n1,3,kill lost,a,violated,held,false,m,');
  expect(runs[4].stdout).toMatch(/Kills lost\n.*\na +violated +held +no +m +src\/sort.ts:1/);
});

test('a branch or tag stands for the campaigns of its commit, and not for those of uncommitted changes', async () => {
  const repository = tempFolder();
  const git = gitIn(repository);
  const [first, second] = ['first', 'second'].map((message) => {
    git('commit', '--allow-empty', '--message', message);
    return git('rev-parse', '--short=10', 'HEAD');
  });
  git('branch', 'base', first);
  const db = openStore(repository);
  for (const revision of [first, second, `${second}+edited`]) addCampaign(db, { revision, mutants: { m: 'vhh' } });
  const [{ diffs }, unknown] = await Promise.all([
    morphrankJson(repository, ['diff', 'base', 'HEAD']),
    morphrank(repository, ['diff', 'HEAD~5', 'HEAD']),
  ]);
  expect(diffs.map(({ from, to }) => [from.id, to.id])).toEqual([[1, 2]]);
  expect(unknown).toMatchObject({ exitCode: 2, stderr: expect.stringContaining('the revision "HEAD~5"') });
});

test('a commit without a campaign is stood for by its nearest ancestor that has one, which is named', async () => {
  const repository = tempFolder();
  const git = gitIn(repository);
  const commit = (message) => (
    git('commit', '--allow-empty', '--message', message),
    git('rev-parse', '--short=10', 'HEAD')
  );
  const [, old, learned] = ['root', 'old', 'learned'].map(commit);
  const db = openStore(repository);
  addCampaign(db, { revision: `${old}+edited`, mutants: { m: 'hhh' } });
  addCampaign(db, { revision: learned, mutants: { m: 'vhh' } });
  git('checkout', '-b', 'aside');
  addCampaign(db, { revision: commit('no ancestor of base'), mutants: { m: 'hhh' } });
  git('checkout', '-b', 'base', learned);
  addCampaign(db, { revision: `${commit('the order file')}+edited`, mutants: { m: 'hvh' } });
  commit('more');
  const [gated, ofChanges, none] = await Promise.all([
    morphrank(repository, ['diff', 'base', 'latest', '--fail-on-lost-kills', '--json']),
    morphrank(repository, ['diff', `rev:${old}`, 'latest']),
    morphrank(repository, ['diff', 'base~4', 'latest']),
  ]);
  expect(gated.exitCode).toBe(1);
  expect(gated.stderr).toContain(`base has no campaign. Took its nearest ancestor that has one: ${learned}, 2 commits`);
  expect(JSON.parse(gated.stdout)).toMatchObject({ diffs: [{ from: { id: 2 } }], standIns: [{ revision: learned }] });
  expect([ofChanges.exitCode, none.exitCode]).toEqual([2, 2]);
  db.exec('DELETE FROM campaign WHERE id = 2');
  expect((await morphrankJson(repository, ['diff', `rev:${learned}`, 'latest'])).diffs[0].from.id).toBe(1);
});
