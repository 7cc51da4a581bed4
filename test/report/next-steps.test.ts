import { expect, test } from 'vitest';
import { nextSteps } from '../../src/queries/next-steps.js';
import { nextStepsText } from '../../src/report/next-steps-text.js';
import { listCampaigns } from '../../src/store/campaigns.js';
import { folderWith, openStore } from '../support/past-campaigns.js';

function textAfter(campaigns, store) {
  const db = openStore(folderWith(...campaigns));
  return nextStepsText(nextSteps(db, listCampaigns(db, { subject: 'sort' })), store);
}

const escaped = (method) => ({ outcomes: 'hhh', changed: true, method });

test('gives the share caught over all source sets, the three blindest functions, and a command', () => {
  const small = {
    a: escaped('swap'),
    b: escaped('merge'),
    c: escaped('merge'),
    d: escaped('split'),
    e: escaped('split'),
    f: escaped(undefined),
    g: escaped('swap'),
    h: { outcomes: 'hhh', changed: false },
    i: { outcomes: 'uuu', method: 'pad' },
    j: 'hch',
  };
  const large = {
    ...small,
    d: { ...small.d, outcomes: 'hvh' },
    g: { ...small.g, outcomes: 'vvh' },
    h: escaped(undefined),
  };
  expect(textAfter([{ mutants: small }, { sources: 'large', mutants: large }]).split('\n')).toEqual([
    'The relations catch 25% of the mutants that change an output (2 of 8).',
    'The other mutants: 1 unreached, 1 crashed or timed out.',
    '',
    'blindest functions  place          escaped  caught',
    'merge               src/sort.ts:2        2       0',
    '(top level)         src/sort.ts:6        2       0',
    'swap                src/sort.ts:1        1       1',
    '',
    'Next:',
    '  morphrank explain b   # see what escapes there',
    '  morphrank report      # see every mutant in its source',
    '  morphrank prioritize  # order the relations',
  ]);
});

test('a source set on which `--screen` set a mutant aside does not hide what another saw', () => {
  const setAside = { outcomes: '?', changed: false };
  const small = { a: setAside, b: { outcomes: 'h', changed: true }, c: setAside, d: 'v', e: '?' };
  const large = { a: small.b, b: setAside, c: setAside, d: setAside, e: setAside };
  const text = textAfter([small, large].map((mutants, i) => ({ sources: `set ${i}`, relations: ['only'], mutants })));
  expect(text).toContain('change an output (1 of 3).\nThe other mutants: 1 changed no output, 1 not judged.');
  // One relation has no order.
  expect(text).not.toContain('prioritize');
});

test('claims no changed output where none was recorded', () => {
  expect(textAfter([{ mutants: { a: 'vhh', b: 'hhh' } }])).toMatch(
    /50% of the mutants that they reach.*may be harmless/,
  );
});

test('the commands name the store, the subject and a partial campaign where they must', () => {
  const text = textAfter([{ subject: 'other' }, { scope: 'since', mutants: { a: escaped('f') } }], 'my store.db');
  expect(text).toContain("morphrank explain a --subject sort --db 'my store.db'");
  expect(text).toContain("morphrank report --campaign 2 --db 'my store.db'");
});
