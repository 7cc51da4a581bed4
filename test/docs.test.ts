import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { morphrank, ROOT, tempFolder } from './support/cli.js';

const read = (page) => readFileSync(join(ROOT, page), 'utf8');
const PAGES = readdirSync(join(ROOT, 'docs'))
  .filter((name) => name.endsWith('.md'))
  .map((name) => `docs/${name}`);

test("the README's commands run, in their order, in an empty project", async () => {
  const commands = [...read('README.md').matchAll(/^npx morphrank ([^#\n]*)/gm)].map(([, words]) => words.trim());
  const folder = tempFolder();
  let result;
  for (const command of commands) {
    result = await morphrank(folder, command.split(' '));
    expect(result.exitCode, result.stderr).toBe(0);
  }
  expect(result.stdout).toContain("Ran 2 of 4 relations in the order file's order");
});

test('the README lists every page', () => {
  expect(PAGES.filter((page) => !read('README.md').includes(`(${page})`))).toEqual([]);
});

test.each(['README.md', ...PAGES])('the links of %s lead somewhere', (page) => {
  const anchorOf = (heading) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\d _-]/gu, '')
      .replaceAll(' ', '-');
  const broken = [...read(page).matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g)].filter(([, file, anchor]) => {
    const target = file ? join(dirname(page), file) : page;
    if (!existsSync(join(ROOT, target))) return true;
    return anchor && ![...read(target).matchAll(/^#+ (.*)/gm)].some(([, heading]) => anchorOf(heading) === anchor);
  });
  expect(broken.map(([link]) => link)).toEqual([]);
});
