import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { createTwoFilesPatch } from 'diff';
import { execaSync } from 'execa';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { readSuppliedMutants } from '../../../src/runners/supplied/read-supplied.js';
import { tempFolder, writeFiles } from '../../support/cli.js';

const SOURCE = 'int total(int a, int b) {\n  int sum = a + b;\n\n  return sum;\n}\n';
const MINUS = SOURCE.replace('+', '-');
const diff = (from, to, before = SOURCE, after = MINUS) => createTwoFilesPatch(from, to, before, after);
const PATCH = diff('a/src/total.c', 'b/src/total.c');

async function read(mutants, program = { 'src/total.c': SOURCE }, prepare = () => {}) {
  const root = tempFolder();
  writeFiles(join(root, 'tool'), program);
  writeFiles(join(root, 'mutants'), mutants);
  prepare(root);
  const warnings = [];
  const options = { base: root, onWarning: (message) => warnings.push(message) };
  return { ...(await readSuppliedMutants(join(root, 'mutants'), join(root, 'tool'), options)), warnings };
}

const textsOf = (mutant, encoding = 'utf8') =>
  Object.fromEntries(
    [...mutant.files()].map(([name, bytes]) => [name, bytes && Buffer.from(bytes).toString(encoding)]),
  );

test('every way of supplying one change gives the same mutant, under its own label', async () => {
  const forms = {
    'git.diff': PATCH,
    'reversed.patch': diff('b/src/total.c', 'a/src/total.c'),
    'from-the-repository.diff': diff('a/tool/src/total.c', 'b/tool/src/total.c'),
    'no-prefix': diff('src/total.c.orig', 'src/total.c'),
    'two-trees.diff': diff('old/src/total.c', '/elsewhere/src/total.c'),
    'crlf.diff': PATCH.replaceAll('\n', '\r\n'),
    'cr.diff': PATCH.replaceAll('\n', '\r'),
    'marked.diff': `\ufeff${PATCH}`,
    'powershell.txt': Buffer.from(`\ufeff${PATCH.replaceAll('\n', '\r\n')}`, 'utf16le'),
    'trimmed.diff': PATCH.replace(/ +$/gm, '').trimEnd(),
    'coloured.diff': PATCH.replace(/^.+$/gm, '\x1b[1m$&\x1b[m'),
    'moved.diff': PATCH.replace('-1,5 +1,5', '-40,5 +40,5'),
    'mail.patch': `From 0 Mon Sep 17\nSubject: x\n\n---\n src/total.c | 2 +-\n\n${PATCH}-- \n2.39.5\n\n`,
    'group/inner.diff': PATCH,
    'whole/src/total.c': MINUS,
    'shallow/total.c': MINUS,
    'deep/tool/src/total.c': MINUS,
    'total.mutant.3.c': MINUS,
  };
  const { engine, mutants, warnings } = await read({ ...forms, 'README.md': 'Mutants.', '.DS_Store': '' });
  expect(engine).toBe('supplied');
  const labels = Object.keys(forms).map((name) => (name.endsWith('/total.c') ? name.split('/')[0] : name));
  expect(mutants.map(({ label }) => label).sort()).toEqual(labels.sort());
  for (const mutant of mutants) {
    expect(textsOf(mutant), mutant.label).toEqual({ 'src/total.c': MINUS });
    expect(mutant).toMatchObject({ file: 'tool/src/total.c', line: 2, column: 3, endLine: 2, endColumn: 19 });
    expect([mutant.original, mutant.replacement]).toEqual(['int sum = a + b;', 'int sum = a - b;']);
  }
  expect(new Set(mutants.map(({ key }) => key)).size).toBe(labels.length);
  expect(new Set(mutants.map(({ key }) => key.split('.')[0])).size).toBe(1);
  expect(warnings).toEqual([expect.stringContaining('README.md')]);
});

test('a patch keeps the encoding, the mark and the line ends of its file', async () => {
  const saved = (text) => Buffer.from(`\xef\xbb\xbf${text}// caf\xe9`.replaceAll('\n', '\r\n'), 'latin1');
  const { mutants } = await read({ 'm.diff': PATCH }, { 'src/total.c': saved(SOURCE) });
  expect(mutants[0].files().get('src/total.c')).toEqual(saved(MINUS));
});

test('a reversed fix from git may make, delete and rename files', async () => {
  const before = { 'größe.c': SOURCE, 'old name.h': 'one\ntwo\n', 'gone.c': 'x\n' };
  const { mutants } = await read({ 'README.md': '' }, { 'gone.c': 'x\n' }, (root) => {
    const git = (...words) => execaSync('git', ['-c', 'user.name=a', '-c', 'user.email=a@b', ...words], { cwd: root });
    git('init', '-q');
    writeFiles(join(root, 'tool'), { 'größe.c': MINUS, 'old name.h': before['old name.h'] });
    git('add', 'tool');
    git('commit', '-qm', 'bug');
    git('mv', 'tool/old name.h', 'tool/new name.h');
    git('rm', '-q', 'tool/gone.c');
    writeFiles(join(root, 'tool'), { 'größe.c': SOURCE, 'added.c': 'other\n' });
    git('add', 'tool');
    git('commit', '-qm', 'fix');
    writeFiles(root, { 'mutants/bug.diff': `${git('diff', 'HEAD', 'HEAD~').stdout}\n` });
  });
  expect(textsOf(mutants[0])).toEqual({ ...before, 'größe.c': MINUS, 'added.c': null, 'new name.h': null });
  expect(mutants[0]).toMatchObject({
    file: 'tool/größe.c',
    line: 2,
    description: expect.stringMatching(/^also changes/),
  });
});

describe('cargo-mutants', () => {
  const program = { 'src/lib.rs': 'fn add(a: u8, b: u8) -> u8 {\n    a + b\n}\n' };
  const of = (sign) =>
    `--- src/lib.rs\n+++ replace + with ${sign} in add\n@@ -1,3 +1,3 @@\n fn add(a: u8, b: u8) -> u8 {\n-    a + b\n` +
    `+    a ${sign} /* ~ changed by cargo-mutants ~ */ b\n }\n`;

  test('mutants.out gives each diff once', async () => {
    const out = { 'mutants.json': '[]', 'diff/src__lib.rs_line_2_col_7.diff': of('/'), 'log/x.log': of('/') };
    expect((await read(out, program)).mutants).toMatchObject([
      { label: 'src__lib.rs_line_2_col_7.diff', line: 2, replacement: 'a / b', description: 'replace + with / in add' },
    ]);
  });

  test('a listing holds several mutants', async () => {
    const listing = ['-', '*'].map((sign) => `src/lib.rs:2:7: replace + with ${sign} in add\n${of(sign)}\n`).join('');
    expect((await read({ all: listing }, program)).mutants).toMatchObject([
      { label: 'all: 1', replacement: 'a - b' },
      { label: 'all: 2', replacement: 'a * b' },
    ]);
  });
});

describe('mutmut', () => {
  /** As `mutmut show` prints it: of one function, dedented, and numbered from its first line. */
  async function shown(source, name, hunk) {
    const text = `# shop.${name}__mutmut_1: survived\n--- shop.py\n+++ shop.py\n${hunk}`;
    const [mutant] = (await read({ 'm.diff': text }, { 'shop.py': source })).mutants;
    return { ...mutant, text: textsOf(mutant)['shop.py'] };
  }

  test('a diff lands in its own method, and not in a namesake', async () => {
    const method = '    def size(self):\n        return self.n + 1\n';
    const source = `class Box:\n${method}\n\nclass Cart:\n    class Lid:\n${method.replace(/^ /gm, '     ')}${method}`;
    const hunk = '@@ -1,2 +1,2 @@\n def size(self):\n-    return self.n + 1\n+    return self.n - 1\n';
    const text = source.replace(/\+ 1\n$/, '- 1\n');
    expect(await shown(source, 'xǁCartǁsize', hunk)).toMatchObject({ line: 11, method: 'Cart.size', text });
  });

  test('what replaces a string of several lines is indented as its first line', async () => {
    const source = 'class Cart:\n    def name(self):\n        s = """one\n    two"""\n        return s\n';
    const hunk = '@@ -1,4 +1,3 @@\n def name(self):\n-    s = """one\n-    two"""\n+    s = None\n     return s\n';
    expect((await shown(source, 'xǁCartǁname', hunk)).text).toBe(source.replace(/"""[^]*"""/, 'None'));
  });

  test('lines are counted from the comments above the function', async () => {
    const source = `import os\n\n# one\n# two\ndef grow(n):\n${'    n += 1\n'.repeat(12)}`;
    const context = '     n += 1\n'.repeat(3);
    const hunk = `@@ -5,7 +5,7 @@\n${context}-    n += 1\n+    n = 1\n${context}`;
    expect((await shown(source, 'x_grow', hunk)).line).toBe(10);
  });

  test('its own folder of mutants is refused, with the way to get diffs', async () => {
    await expect(read({ 'mutmut-stats.json': '{}', 'src/shop.py': '' })).rejects.toThrow('mutmut show NAME');
  });
});

test.each([
  [
    'stale',
    diff('a/src/total.c', 'b/src/total.c', SOURCE.replace('sum;', 'x;'), ''),
    /does not apply: src.total.c lacks/,
  ],
  ['a fix', diff('a/src/total.c', 'b/src/total.c', MINUS, SOURCE), /there already.*reverse its fix/],
  ['of another file', diff('a/other/src/total.c', 'b/other/src/total.c'), /has no file other.src.total.c/],
  ['upwards', diff('a/../src/total.c', 'b/../src/total.c'), /leaves the folder/],
  ['upwards on one side', diff('a/src/total.c', 'b/src/../../total.c'), /leaves the folder/],
  ['a new file upwards', diff('/dev/null', 'b/../new.c', '', 'x\n'), /leaves the folder/],
  ['absolute', diff('/elsewhere/total.c', '/elsewhere/total.c'), /leaves the folder/],
  ['through a link', diff('a/out/total.c', 'b/out/total.c'), /leaves the folder/],
  ['a new file through a link', diff('/dev/null', 'b/dangling', '', 'x\n'), /leaves the folder/],
  ['cut off', PATCH.slice(0, PATCH.indexOf('+  int')), /truncated or damaged|does not apply/],
  ['empty', '', /holds no unified diff/],
  ['binary', 'diff --git a/x b/x\nBinary files a/x and b/x differ\n', /binary file/],
])('a patch that is %s is refused by name', async (_, patch, message) => {
  const reading = read({ 'good.diff': PATCH, 'bad.diff': patch, 'worse.diff': '' }, undefined, (root) => {
    writeFiles(root, { 'outside/total.c': SOURCE });
    symlinkSync('../outside', join(root, 'tool/out'));
    symlinkSync('../outside/new', join(root, 'tool/dangling'));
  });
  await expect(reading).rejects.toThrow(message);
  await expect(reading).rejects.toThrow(/bad\.diff: [^]*Also refused: worse\.diff\.$/);
});

test('a replacement file that fits two places is refused, and a folder without mutants too', async () => {
  const twins = { 'a/total.c': SOURCE, 'b/total.c': SOURCE };
  await expect(read({ 'm/total.c': MINUS }, twins)).rejects.toThrow('could replace any of a/total.c, b/total.c');
  await expect(read({ 'notes.txt': 'x' })).rejects.toThrow('there are no mutants here');
});

test('a key outlasts lines that move, and tells equal lines apart', async () => {
  const keysAfter = async (head) => {
    const program = { f: `${head}x\ny\nx\n` };
    return (await read({ 'a/f': `${head}z\ny\nx\n`, 'b/f': `${head}x\ny\nz\n` }, program)).mutants.map(
      ({ key }) => key,
    );
  };
  const keys = await keysAfter('');
  expect(keys[1].split('.')[0]).not.toBe(keys[0]);
  expect(await keysAfter('new\n')).toEqual(keys);
});

test('any diff gives back its text, and two mutants share a key only if they share their text', async () => {
  const text = fc
    .tuple(
      fc.array(fc.constantFrom('a', 'b', '', ' a', '-- a'), { minLength: 1, maxLength: 7 }),
      fc.constantFrom('', '\n'),
    )
    .map(([lines, end]) => lines.join('\n') + end);
  const property = fc.asyncProperty(
    text,
    fc.uniqueArray(text, { minLength: 12 }),
    fc.nat(3),
    async (before, all, context) => {
      const afters = all.filter((after) => after !== before);
      const patches = afters.map((after, i) => [
        `${i}.diff`,
        createTwoFilesPatch('f', 'f', before, after, '', '', { context }),
      ]);
      const { mutants } = await read(Object.fromEntries(patches), { f: before });
      expect(mutants.map((mutant) => textsOf(mutant).f)).toEqual(afters);
      expect(mutants.filter(({ key }) => key.includes('.'))).toEqual([]);
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 60 });
});
