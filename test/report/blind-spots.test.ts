import { readFileSync } from 'node:fs';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { CLAMP, CLAMP_FILE, CLAMP_REPORT, MARKUP, TILL } from '../support/blind-subjects.js';
import { changedLines, CHROMIUM, launchBrowser, texts, violationsOn, visitReport } from '../support/browser.js';
import { morphrankJson, tempFolder, writeFiles } from '../support/cli.js';
import { firstReleaseProject } from '../support/first-release.js';

describe.skipIf(!CHROMIUM)('in Chromium', () => {
  const till = tempFolder(TILL);
  let browser, mutants, file;
  beforeAll(async () => {
    [browser] = await Promise.all([launchBrowser(), morphrankJson(till, ['run', '--engine', 'stryker'])]);
    // The page shows the code as it was mutated.
    writeFiles(till, { 'src/till.js': 'export const gone = true;\n' });
    [{ mutants }, { file }] = await Promise.all(['mutants', 'report'].map((name) => morphrankJson(till, [name])));
  });
  afterAll(() => browser?.close());

  const visit = (...given) => visitReport(browser, ...given);
  const cellsOf = (page, table) =>
    texts(page.getByRole('table', { name: table }).locator('tbody tr').first().locator('td'));
  const panel = (page) => page.locator('.panel').innerText();

  test.each([
    ['light', 1280],
    ['dark', 400],
  ])('leads from the summary to an escaped JavaScript mutant in its source: %s, %i pixels', (colorScheme, width) =>
    visit(file, { colorScheme, viewport: { width, height: 800 } }, async (page) => {
      const caught = mutants.filter(({ outcome }) => outcome === 'killed');
      const escaped = mutants.filter(({ outcome, changed }) => outcome === 'survived' && changed);
      expect(await page.locator('.finding').first().textContent()).toContain(
        `that change an output (${caught.length} of ${caught.length + escaped.length})`,
      );
      const blindest = escaped.filter(({ method }) => method === 'withTax');
      expect((await cellsOf(page, 'By function')).slice(0, 2)).toEqual(['withTax', String(blindest.length)]);
      expect((await cellsOf(page, 'By file')).slice(0, 3)).toEqual([
        'src/till.js',
        `${escaped.length}`,
        `${caught.length}`,
      ]);

      await page.getByRole('button', { name: 'withTax' }).click();
      expect(await changedLines(page)).toEqual(['return sum * 1.25;', 'return sum / 1.25;']);
      const { key } = blindest.find(({ replacement }) => replacement === 'sum / 1.25');
      expect(await panel(page)).toMatch(new RegExp(`^Escaped: it changes an output[^]*explain ${key}[^]*Held \\(2\\)`));
      const mark = await page.locator('.mutant-dot.selected').boundingBox();
      expect(mark.x + mark.width).toBeLessThan(width);
      // The colours of code are the viewer's own.
      expect(await violationsOn(page, { 'color-contrast': { enabled: false } })).toEqual([]);

      await page.getByLabel(/^\s*caught/).check();
      await page.locator('tr.line', { hasText: 'sum += price' }).locator('.mutant-dot.Killed').click();
      expect(await changedLines(page)).toContain('for (const price of prices) sum -= price;');
      expect(await panel(page)).toMatch(/^Caught by a relation[^]*Caught by \(\d\)[^]*adding/);
      await page.keyboard.press('Escape');
      expect(await page.locator('dialog[open]').count()).toBe(0);
      expect([new URL(page.url()).hash, await page.title()]).toEqual(['', 'till: morphrank report']);
    }),
  );

  test('source that looks like markup stays text, also in a mutated line', () =>
    visit(file, {}, async (page) => {
      await page.getByRole('button', { name: 'src/till.js' }).click();
      await changedLines(page);
      expect(await texts(page.locator('tr.line .code > :first-child'))).toEqual(
        TILL['src/till.js'].split('\n').map((line) => line.trim()),
      );
      await page.getByLabel('changed no output').check();
      await page.locator('tr.line', { hasText: 'refund' }).locator('.mutant-dot.Ignored').first().click();
      expect((await changedLines(page))[1]).toContain("return '<b>refund</b>';");
      expect(await page.locator('img, b').count()).toBe(0);
    }));

  test('counts each mutant once, though it met two source sets', () =>
    visit(file, {}, async (page) => {
      expect(await page.locator('.key .total').textContent()).toBe(`${mutants.length} mutants`);
      const labels = await texts(page.locator('#funnel .plot text'));
      const numbers = labels
        .slice(labels.lastIndexOf(String(mutants.length)))
        .map((text) => Number(text.replace('−', '')));
      expect(numbers.slice(1).reduce((sum, number) => sum + number)).toBe(mutants.length);
      expect(numbers.at(-1)).toBe((await morphrankJson(till, ['prioritize'])).funnel.counted);
    }));

  test('leads from the summary to a survivor of PIT in its source', async () => {
    const folder = tempFolder({ [CLAMP_FILE]: CLAMP.replaceAll('\n', '\r\n'), 'mutations.xml': CLAMP_REPORT });
    await morphrankJson(folder, ['import', 'mutations.xml']);
    await visit((await morphrankJson(folder, ['report'])).file, {}, async (page) => {
      expect(await page.locator('.finding').textContent()).toMatch(/67% of the mutants that they reach.*No outputs/);
      expect(await cellsOf(page, 'By function')).toEqual(['Clamp.clamp', '1', '2', '0', '67%', '']);
      await page.getByRole('button', { name: 'Clamp.clamp' }).click();
      expect(await changedLines(page)).toEqual(['if (value > most) {', 'changed conditional boundary']);
      expect(await panel(page)).toMatch(/^Escaped[^]*Clamp.clamp · line 6[^]*Held \(1\)\s+shifting/);
      expect(await texts(page.locator('tr.line .code > :first-child'))).toContain(`/** ${MARKUP} */`);
      await page.getByRole('button', { name: 'Select next mutant' }).click();
      expect(await panel(page)).toMatch(/^Unreached[^]*Clamp.twice · line 13/);
    });
  });

  test('--no-source leaves out all code, and the mutants are listed', async () => {
    const { file: bare } = await morphrankJson(till, ['report', '--no-source', '--out', 'bare.html']);
    const code = /refund|sum [*/] 1\.25|of prices/;
    expect(readFileSync(file, 'utf8')).toMatch(code);
    expect(readFileSync(bare, 'utf8').match(code)).toBeNull();
    await visit(bare, {}, async (page) => {
      expect(await page.locator('#blind-spots .hint').textContent()).toContain('written with --no-source');
      await page.getByRole('button', { name: 'withTax' }).click();
      expect((await cellsOf(page, 'Mutants')).slice(0, 2)).toEqual([expect.stringMatching(/^till.js:\d+$/), 'escaped']);
    });
  });

  test('the report on a store of the first release says that it has no sources, and shows the changes', async () => {
    const { file: old } = await morphrankJson(firstReleaseProject(), ['report', '--subject', 'stats']);
    await visit(old, {}, async (page) => {
      expect(await page.locator('#blind-spots .hint').textContent()).toContain('has no sources');
      await page.getByRole('button', { name: 'summarise' }).click();
      await page.locator('.listing tr', { hasText: 'total -= values[i]' }).first().getByRole('button').click();
      expect(await texts(page.locator('.panel .original, .panel .mutated'))).toEqual([
        'total += values[i]',
        'total -= values[i]',
      ]);
    });
  });
});
