import fc from 'fast-check';
import { expect, test } from 'vitest';
import { LIMITS } from '../../src/importers/input/limits.js';
import { UserError } from '../../src/model/user-error.js';
import { listCampaigns } from '../../src/store/campaigns.js';
import * as samples from './reports.js';

const { imported, newStore, PIT, STRYKER } = samples;

test.each([
  ['an empty file', '', /report:1: the file is empty/],
  ['a Git LFS pointer', 'version https://git-lfs.github.com/spec/v1\noid sha256:00\nsize 9\n', /git lfs pull/],
  ['cut XML', PIT.slice(0, -30), /report:7: the XML is truncated/],
  ['cut JSON', STRYKER.slice(0, -30), /report:\d+: the JSON is truncated/],
  ['a report without mutants', '<mutations/>', /holds no mutant/],
  ['an unknown status', PIT.replace('SURVIVED', 'DOZING'), /report:5: "DOZING"/],
  ['an entity', `<!DOCTYPE mutations [<!ENTITY e SYSTEM "other">]><mutations>&e;</mutations>`, /no DTD or entity/],
  ['deep XML', `<mutations>${'<a>'.repeat(LIMITS.depth)}`, /limit of 64 levels/],
  ['deep JSON', `{"files":${'['.repeat(LIMITS.depth)}`, /limit of 64 levels/],
  ['a long field', `<mutations>${'a'.repeat(LIMITS.field + 100_000)}`, /limit of 16,000,000/],
  ['a long name', PIT.replace('scale', 'a'.repeat(LIMITS.name)), /limit of 10,000/],
])('%s is refused', async (_, report, message) => {
  await expect(imported({ report, other: 'text' }, { paths: ['report'] })).rejects.toThrow(message);
});

test('one broken module stops the whole import', async () => {
  const store = newStore();
  await expect(store.add({ 'a/mutations.xml': PIT, 'b/mutations.xml': '' })).rejects.toThrow(/b.mutations.xml/);
  expect(listCampaigns(store.db)).toEqual([]);
});

const damage = fc.record({
  at: fc.nat(),
  removed: fc.oneof(fc.nat(12), fc.constant(Infinity)),
  inserted: fc.oneof(fc.constantFrom('', '\n', '"', ',', '<', '|', ':', '=', '9', '\0'), fc.string({ maxLength: 3 })),
});

function damaged(text, { at, removed, inserted }) {
  return text.slice(0, at % text.length) + inserted + text.slice((at % text.length) + removed);
}

function expectClear(error) {
  if (!(error instanceof UserError)) throw error;
  expect(error.message).toContain('morphrank-test-');
}

test.each([
  ['PIT XML', { 'mutations.xml': PIT }],
  ['PIT CSV', { 'mutations.csv': samples.PIT_CSV }],
  ['Major', samples.MAJOR],
  [
    'µJava table',
    { ...samples.MUJAVA_LOGS, 'result/geo.Area/traditional_mutants/result_list.csv': samples.RESULT_LIST },
  ],
  ['µJava console', { 'out.txt': samples.CONSOLE }],
  ['Stryker', { 'mutation.json': STRYKER }],
  ['wide table', { 'kills.csv': samples.WIDE }],
  ['long table', { 'kills.csv': samples.LONG }],
])('a damaged %s report gives a whole matrix, or an error that names a file', async (_, files) => {
  const store = newStore();
  const property = fc.asyncProperty(fc.constantFrom(...Object.keys(files)), damage, async (name, change) => {
    const before = listCampaigns(store.db);
    const result = await store.add({ ...files, [name]: damaged(files[name], change) }).catch(expectClear);
    if (result) for (const row of result.rows) expect(row).toMatch(new RegExp(`^[vfcthsu?]{${result.names.length}}$`));
    else expect(listCampaigns(store.db)).toEqual(before);
  });
  await fc.assert(property, { seed: 3, numRuns: Number(process.env.MORPHRANK_PROPERTY_RUNS ?? 80) });
});

test.each([PIT, STRYKER])('XML or JSON that is cut anywhere is refused (%#)', async (report) => {
  const store = newStore();
  const property = fc.asyncProperty(fc.nat(report.trimEnd().length - 1), async (length) => {
    await expect(store.add({ report: report.slice(0, length) }, { paths: ['report'] })).rejects.toThrow(UserError);
  });
  await fc.assert(property, { seed: 3, numRuns: 60 });
});

test.each([samples.SUREFIRE, samples.jacocoXml([7, 2])])('damaged measures are taken or refused (%#)', async (text) => {
  const store = newStore();
  await store.add({ 'mutations.xml': PIT });
  const property = fc.asyncProperty(damage, async (change) => {
    await store.into({ 'scale.xml': damaged(text, change) }).catch(expectClear);
    expect(store.times().some((time) => time < 0)).toBe(false);
  });
  await fc.assert(property, { seed: 3, numRuns: 60 });
});
