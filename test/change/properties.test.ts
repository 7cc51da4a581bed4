// Seeded properties of the change strategy, of its way back to a campaign's lines, and of how it is scored.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { compareLines } from '../../src/analysis/change/line-origins.js';
import { orderNear } from '../../src/analysis/change/near-order.js';
import { packMap, unpackMap } from '../../src/model/packed-map.js';
import { renamesBetween } from '../../src/model/renames.js';
import { evaluate } from '../../src/ordering/evaluate.js';
import { createRandom } from '../../src/suite/random.js';
import { RUNS, storeWith } from '../analysis/matrices.js';

const RELATIONS = [0, 1, 2, 3, 4];
const some = fc.subarray(RELATIONS);
const sites = fc
  .uniqueArray(
    fc.record({
      line: fc.integer({ min: 1, max: 60 }),
      method: fc.constantFrom('', 'f', 'g'),
      kills: fc.array(fc.subarray(RELATIONS, { minLength: 1 }), { maxLength: 3 }),
      reach: fc.option(some),
    }),
    { selector: ({ line }) => line },
  )
  .map((all) => all.map((site) => ({ ...site, mutants: site.kills.length + 1 })).sort((a, b) => a.line - b.line));
const place = fc
  .record({ from: fc.integer({ min: 1, max: 60 }), more: fc.nat(3), sites, reach: fc.option(some, { nil: undefined }) })
  .map((one) => ({ ...one, to: one.from + one.more }));
const fixed = fc.shuffledSubarray(RELATIONS, { minLength: 5 }).map((order) => {
  return { order, shares: RELATIONS.map((relation) => [0.6, 0.3, 0.1, 0, 0][order.indexOf(relation)]) };
});

test('the order for any change holds each relation once', () => {
  const property = fc.property(fc.array(place, { maxLength: 3 }), fixed, (places, known) => {
    expect([...orderNear(places, known).order].sort()).toEqual(RELATIONS);
  });
  fc.assert(property, RUNS);
});

test('a relation that does not execute the change never comes before one that does', () => {
  const property = fc.property(place, some, fixed, (one, reach, known) => {
    const outside = one.sites.filter(({ line }) => line < one.from || line > one.to);
    const order = [...orderNear([{ ...one, sites: outside, reach }], known).order];
    expect(order.slice(0, reach.length).sort()).toEqual(reach);
  });
  fc.assert(property, RUNS);
});

test('every line is traced to its origin, however blocks are moved and lines added', () => {
  const blocks = Array.from({ length: 6 }, (_, b) => [`function f${b}() {`, `  work(${b});`, '  return done;', '}']);
  const layout = fc.shuffledSubarray([...blocks.keys()], { minLength: 1 });
  const property = fc.property(layout, fc.subarray([...blocks.keys()]), (order, added) => {
    const traced = order.flatMap((b) => [
      ...(added.includes(b) ? [[`let new${b};`, null]] : []),
      ...blocks[b].map((line, i) => [line, b * 4 + i + 1]),
    ]);
    const { origins, changed } = compareLines(
      blocks.flat(),
      traced.map(([line]) => line),
    );
    traced.forEach(([, origin], i) => (origin ? expect(origins[i]).toBe(origin) : expect(changed).toContain(i + 1)));
  });
  fc.assert(property, RUNS);
});

const mapOf = (faults) => ({ relations: [...'abcde'], files: [{ file: 'a.ts', revision: 'r', read: () => faults }] });

test('the order file gives back the map that was put in', () => {
  const property = fc.property(sites, (all) => {
    const faults = { sites: all, covered: [[1, 4, [0, 2]]], marks: ['x', 'y'] };
    const packed = JSON.parse(JSON.stringify(packMap(mapOf(faults))));
    expect(unpackMap(packed, 'order.json').files[0].read()).toEqual(faults);
  });
  fc.assert(property, RUNS);
});

test('a map that is too large is thinned, and a damaged one is refused by name', () => {
  const random = createRandom('large');
  const many = Array.from({ length: 2000 }, (_, line) => {
    return { line, method: '', mutants: 1, kills: [random.sample(RELATIONS, 2)], reach: null };
  });
  const packed = packMap(mapOf({ sites: many, covered: [] }), 4000);
  expect(JSON.stringify(packed.files).length).toBeLessThanOrEqual(4000);
  expect(unpackMap(packed, 'order.json').files[0].read().sites.at(-1).line).toBeGreaterThan(1900);
  packed.files[0].packed = packed.files[0].packed.slice(40);
  expect(() => unpackMap(packed, 'order.json').files[0].read()).toThrow(/order.json.*a.ts is damaged/);
});

test('relations are followed through any renaming, also where they swap names', () => {
  const property = fc.property(fc.shuffledSubarray([...'abcdef'], { minLength: 4, maxLength: 4 }), (names) => {
    const [then, now] = [[...'abcd'], names].map((all) => new Map(all.map((name, i) => [name, `code ${i}`])));
    const renames = renamesBetween(then, now);
    expect([...'abcd'].map((name) => renames.get(name) ?? name)).toEqual(names);
  });
  fc.assert(property, RUNS);
});

/** The mean ranks where one of six relations, `killerOf(line)`, kills the three mutants of each line. */
function ranksWith(killerOf, ...campaigns) {
  const rows = Array.from({ length: 300 }, (_, line) => {
    const outcomes = 'hhhhh'.replace(new RegExp(`.{${killerOf(line)}}`), '$&v');
    return [0, 1, 2].map((i) => [`m${line}_${i}`, { outcomes, line: line + 1 }]);
  }).flat();
  const stored = campaigns.map(({ prefix = '', ...campaign }) => {
    const mutants = Object.fromEntries(rows.map(([key, row]) => [prefix + key, row]));
    return { relations: [...'abcdef'], mutants, ...campaign };
  });
  const { change } = evaluate(storeWith(...stored), { halvings: 1 });
  return [change.fault, change.onePlace, change.threePlaces].map(({ meanRank }) => meanRank);
}

test.each([
  ['one campaign', [{}]],
  ['two source sets', [{}, { sources: 'large' }]],
  ['two engines', [{}, { engine: 'classic', prefix: 'c' }]],
])('with %s, evaluate learns nothing from the changed line itself', (_, campaigns) => {
  const random = createRandom('killers');
  // The other mutants of its line would give a held-out mutant's killer away, for a rank of 1. Chance gives 3.5.
  for (const rank of ranksWith(() => random.int(0, 5), ...campaigns)) expect(rank).toBeGreaterThan(3.1);
});

test("evaluate says that the lines of µJava's reprint flatter the change strategy", () => {
  const mutants = { m1: 'vhh', m2: 'vhh', m3: 'hvh', m4: 'hvh' };
  const notesOf = (origin) => evaluate(storeWith({ origin, mutants }), { halvings: 1 }).notes.join();
  expect(['mujava', 'pit'].map((origin) => notesOf(origin).includes('only by its method'))).toEqual([true, false]);
});

test('where neighbouring lines share their killers, evaluate finds the change worth knowing', () => {
  const [fault, one, three] = ranksWith((line) => Math.floor(line / 50), {});
  expect([fault > 3.1, one < 1.1, three > 1.5, three < 2.2]).toEqual([true, true, true, true]);
});
