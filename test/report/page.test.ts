import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { SaxesParser } from 'saxes';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { gatherFindings } from '../../src/queries/findings.js';
import { renderReport } from '../../src/report/html.js';
import { writeCoverage } from '../../src/store/coverage.js';
import { CHROMIUM, launchBrowser, painted, violationsOn, visitReport } from '../support/browser.js';
import { morphrankJson, ROOT, tempFolder } from '../support/cli.js';
import { generateCampaign } from '../support/generated-campaigns.js';
import { folderWith, openStore } from '../support/past-campaigns.js';

const NO_BROWSER = 'The tests of the report page need Chromium, and there is none on the PATH';
const COMMONS_CSV = join(ROOT, '../shared/reports/pit-commons-csv');

test('there is a browser for the tests of the page', ({ skip }) => {
  if (!CHROMIUM && process.env.MORPHRANK_REQUIRE_BROWSER !== '1') {
    process.stderr.write(`${NO_BROWSER}: skipped.\n`);
    skip(NO_BROWSER);
  }
  expect(CHROMIUM, NO_BROWSER).toBeDefined();
});

function reportOf(db, options) {
  const findings = gatherFindings(db, options);
  const file = join(tempFolder(), 'report.html');
  writeFileSync(file, renderReport(findings));
  return { findings, file };
}

/** The texts of a saved chart. Fails unless it is well-formed XML. */
async function savedTexts(page, figure) {
  const [download] = await Promise.all([page.waitForEvent('download'), figure.getByText('Save as SVG').click()]);
  expect(download.suggestedFilename()).toMatch(/^[a-z-]+\.svg$/);
  const [parser, texts] = [new SaxesParser({ xmlns: true }), []];
  parser.on('opentag', ({ uri }) => expect(uri).toBe('http://www.w3.org/2000/svg'));
  parser.on('text', (text) => texts.push(text));
  parser.write(readFileSync(await download.path(), 'utf8')).close();
  return texts;
}

describe.skipIf(!CHROMIUM)('in Chromium', () => {
  let browser, full;
  beforeAll(async () => {
    browser = await launchBrowser();
    const db = openStore();
    generateCampaign(db, { revision: 'r0', mutants: 100, relations: 5 });
    for (const engine of ['stryker', 'classic']) {
      const id = generateCampaign(db, { engine, mutants: 250, relations: 6 });
      const items = new Map([0, 1, 2, 3, 4, 5].map((r) => [`relation ${r}`, [...'abcdef'.slice(r)]]));
      writeCoverage(db, id, { kind: 'statement', caveat: null, items });
    }
    full = reportOf(db);
  });
  afterAll(() => browser?.close());

  const visit = (...given) => visitReport(browser, ...given);
  const status = (page) => page.locator('#kill-matrix p[role=status]').textContent();
  const choose = (page, section, name, label) =>
    page.locator(section).getByLabel(name, { exact: true }).selectOption({ label });

  test('leads with the verdict, the order and the blind spots, and shows more strategies and tests on request', () =>
    visit(full.file, {}, async (page) => {
      const { evaluation, prioritization } = full.findings;
      const headings = await page.locator('h2').allTextContents();
      expect(headings.slice(0, 3)).toEqual(['Verdict', 'Recommended order', 'Blind spots']);
      const blocks = await page.locator('main p, main table').allTextContents();
      const explained = blocks.findIndex((text) => text.startsWith('APFD, the average percentage of faults detected'));
      expect([0, 1]).toContain(explained - blocks.findIndex((text) => text.includes('APFD')));
      expect(await page.locator('.verdict').textContent()).toBe(evaluation.verdict.text.replaceAll('`', ''));
      const order = await page.locator('#recommended-order td.text').allTextContents();
      expect(order).toEqual(prioritization.order.map(({ relation }) => relation));
      const expectCurves = async (strategies) => {
        for (const chart of [0, 1].map((index) => page.locator('#detection .plot').nth(index))) {
          expect(await chart.locator('text').allTextContents()).toEqual(expect.arrayContaining(strategies));
          expect(await chart.locator('path[fill=none][transform^="matrix(7.5,"]').count()).toBe(strategies.length);
        }
      };
      await expectCurves(['fault', 'optimal', 'random']);
      await page.getByLabel('Show all 5 strategies').check();
      await expectCurves(['fault', 'statement', 'fault-per-time', 'optimal', 'random']);
      await page.locator('#detection summary').first().click();
      const first = page.locator('#detection details tbody td').nth(1);
      expect(await first.textContent()).toBe(`${evaluation.average.strategies.fault.detection[0].toFixed(1)}%`);
      const significant = evaluation.comparisons.filter(({ pAdjusted }) => pAdjusted <= 0.05);
      expect(significant).not.toEqual([]);
      expect(await page.locator('#significance table:visible').count()).toBe(0);
      await page.locator('#significance summary').click();
      expect(await page.locator('.significant:visible').count()).toBe(significant.length);
      await choose(page, '#trends', 'Measure', 'Rank');
      expect(await page.locator('#trends text').allTextContents()).toEqual(
        expect.arrayContaining(['Rank', 'r0', 'r1']),
      );
    }));

  test('gives the saving in seconds, and what ordering by the change gains', () =>
    visit(full.file, {}, async (page) => {
      const { verdict, change } = full.findings.evaluation;
      const inSeconds = (ms) => `${(ms / 1000).toFixed(1)} s`;
      expect(await page.locator('.tiles dd').allTextContents()).toEqual([
        `${verdict.size} of 6the first of the order`,
        expect.stringMatching(
          `^${Math.round(verdict.killableDetection)}%.*random: ${Math.round(verdict.randomKillableDetection)}%$`,
        ),
        expect.stringContaining(`${inSeconds(verdict.time.savedMs)}of ${inSeconds(verdict.time.allMs)}`),
        expect.stringMatching(/^Yes/),
      ]);
      expect(await page.locator('#by-the-change td:nth-child(2)').allTextContents()).toEqual(
        [change.fault, change.onePlace, change.threePlaces].map(({ meanRank }) => meanRank.toFixed(2)),
      );
    }));

  test('filters the matrix by file, operator and outcome, and a cell opens its change', () =>
    visit(full.file, {}, async (page) => {
      await choose(page, '#kill-matrix', 'File', 'src/file001.ts');
      expect(await status(page)).toBe('100 of 250 mutants match.');
      await choose(page, '#kill-matrix', 'Operator', 'Logical');
      await choose(page, '#kill-matrix', 'Outcome', 'killed');
      const killed = full.findings.matrices[0].mutants.filter(
        ({ file, operator, outcomes }) => file === 'src/file001.ts' && operator === 'Logical' && outcomes.includes('v'),
      );
      expect(await status(page)).toBe(`${killed.length} of 250 mutants match.`);
      const row = page.locator('.grid tbody tr').first();
      const expected = full.findings.prioritization.order.map(({ relation }) =>
        killed[0].outcomes[relation.at(-1)] === 'v' ? 'violated' : 'held',
      );
      expect(await row.locator('.cell').evaluateAll((cells) => cells.map((cell) => cell.ariaLabel))).toEqual(expected);
      await row.locator('.violated').first().click();
      expect(await page.locator('dialog pre').allTextContents()).toEqual([killed[0].original, killed[0].replacement]);
    }));

  test('the matrix works with the keyboard alone', () =>
    visit(full.file, {}, async (page) => {
      await page.getByLabel('Sort by').focus();
      for (const key of ['Tab', 'Tab', 'PageDown', 'ArrowDown', 'End', 'Enter']) await page.keyboard.press(key);
      const last = full.findings.prioritization.order.at(-1).relation;
      expect(await page.getByRole('dialog').textContent()).toMatch(
        new RegExp(`file000.ts:22.*This cell\\w+: 6. ${last}`),
      );
      for (const key of ['Escape', 'ArrowUp', 'Enter']) await page.keyboard.press(key);
      expect(await page.locator('dialog[open] h3').textContent()).toBe('src/file000.ts:21');
    }));

  test('every chart saves as SVG, in light colours also from the dark page', () =>
    visit(full.file, { colorScheme: 'dark' }, async (page) => {
      const figures = await page.locator('figure').all();
      expect(figures).toHaveLength(7);
      const [download] = await Promise.all([page.waitForEvent('download'), figures[0].getByRole('button').click()]);
      expect(readFileSync(await download.path(), 'utf8')).toMatch(/^<svg[^>]*>\s*<rect[^>]*fill="#ffffff"/);
      for (const figure of figures) expect((await savedTexts(page, figure)).join()).toMatch(/mutants|relation/i);
      // The advised size is marked on the line of `fault`, and goes with it.
      const advice = `run ${full.findings.evaluation.verdict.size}`;
      expect(await savedTexts(page, figures[0])).toContain(advice);
      await figures[0].getByText('fault', { exact: true }).click({ force: true });
      expect(await savedTexts(page, figures[0])).not.toContain(advice);
    }));

  test.each([
    ['light', 1200],
    ['dark', 340],
  ])('passes the accessibility rules and fits the screen: %s, %i pixels', (colorScheme, width) =>
    visit(full.file, { colorScheme, viewport: { width, height: 800 } }, async (page) => {
      expect(await violationsOn(page)).toEqual([]);
      expect(await page.evaluate('document.documentElement.scrollWidth')).toBe(width);
      const firstCell = await page.locator('.grid .cell').first().boundingBox();
      expect(firstCell.x + firstCell.width).toBeLessThan(width);
      const backgrounds = () =>
        page.evaluate(
          '[getComputedStyle(document.body).backgroundColor, getComputedStyle(document.querySelector("svg rect")).fill]',
        );
      const before = await backgrounds();
      await page.getByRole('button', { name: 'theme' }).click();
      await painted(page);
      const after = await backgrounds();
      expect([before[1], after[1]]).toEqual([before[0], after[0]]);
      expect(after[0]).not.toBe(before[0]);
      await page.locator('.grid .cell').first().click();
      expect(await violationsOn(page)).toEqual([]);
    }),
  );

  test('names and code stay text in the page, its tooltips and saved charts', async () => {
    const [markup, code] = ['<img src=x onerror=alert(1)>', '</script><!-- $& \u001b[2J'];
    const mutants = { m: { outcomes: 'vvh', file: markup, operator: markup, original: code }, n: 'vhv' };
    const campaign = {
      subject: `</title>${markup}`,
      engine: markup,
      relations: [markup, '__proto__', '{a|b} &'],
      mutants,
    };
    const { file } = reportOf(openStore(folderWith({ ...campaign, revision: markup }, campaign)));
    await visit(file, {}, async (page) => {
      expect(await page.title()).toBe(`</title>${markup}: morphrank report`);
      expect(await page.locator('#recommended-order td.text').first().textContent()).toBe(markup);
      await page.locator('#kill-rates .plot path[fill="#0072b2"]').first().hover();
      expect(await page.locator('#kill-rates .tooltip').textContent()).toContain(markup);
      expect(await savedTexts(page, page.locator('#kill-rates figure'))).toContain(`1. ${markup}`);
      await page.locator('.grid .cell').first().click();
      expect(await page.locator('dialog pre').first().textContent()).toBe('</script><!-- $& \\u001b[2J');
      expect(await page.locator('img').count()).toBe(0);
    });
    await visit(file, { javaScriptEnabled: false }, async (page) => {
      expect(await page.locator('li').first().textContent()).toBe(markup);
      expect(await page.locator('img').count()).toBe(0);
    });
  });

  const many = (outcomes) =>
    Object.fromEntries(Array.from({ length: 40 }, (_, i) => [`m${i}`, outcomes[i % outcomes.length]]));
  test('advises no cut and claims no saving where all relations are quick, and no crashes where none are told', () => {
    const campaign = { origin: 'pit', times: [10, 20, 30], mutants: many(['fhh', 'ffh', 'fhh', 'hhh']) };
    return visit(reportOf(openStore(folderWith(campaign))).file, {}, async (page) => {
      expect(await page.locator('.tiles strong').allTextContents()).toEqual(['All 3', '100%', '0.06 s', 'Yes']);
      expect(await page.locator('main').textContent()).not.toMatch(/Run the relations above|Time saved|run 1/);
      expect(await page.locator('#funnel .plot text').allTextContents()).toContain('unknown');
    });
  });

  const firstKiller = { origin: 'pit', complete: false, incompleteReason: 'Turn on fullMutationMatrix.' };
  test.each([
    [
      'one campaign without timings',
      { mutants: many(['vhh', 'vvh', 'hhh']) },
      /no timings.*by time needs.*two revisions/,
      5,
    ],
    ['no kills', { mutants: many(['hhh']) }, /this order is random.*every rate is zero/, 2],
    ['a first-killer report', { ...firstKiller, mutants: many(['f??']) }, /fullMutationMatrix.*--allow-incomplete/, 1],
    [
      'a status-only report',
      { ...firstKiller, relations: [], mutants: many([{ outcomes: '', status: 'killed' }]) },
      /incomplete/,
      0,
    ],
    ['coverage alone', { scope: 'coverage' }, /There are no mutants/, 0],
  ])('with %s it shows what it can, and says what would give the rest', async (_, campaign, advice, charts) => {
    const { file } = reportOf(openStore(folderWith(campaign)));
    await visit(file, {}, async (page) => {
      expect((await page.locator('.hint').allTextContents()).join(' ')).toMatch(advice);
      expect(await page.locator('.plot svg:visible').count()).toBe(charts);
      expect(await page.locator('main').textContent()).not.toMatch(/NaN|undefined|Infinity|\bnull\b/);
    });
  });

  test('20,000 mutants by 50 relations take a bounded number of elements, and the last one can be reached', async () => {
    const db = openStore();
    generateCampaign(db, { mutants: 20_000, relations: 50 });
    await visit(reportOf(db).file, {}, async (page) => {
      expect(await status(page)).toBe('20,000 of 20,000 mutants match.');
      expect(await page.locator('*').count()).toBeLessThan(12_000);
      await page.locator('#kill-matrix .plot').click({ position: { x: 1000, y: 200 }, delay: 100 });
      expect(await page.locator('.grid tr:has(:focus) th').textContent()).toMatch(/^file1\d\d/);
      await choose(page, '#kill-matrix', 'File', 'src/file199.ts');
      for (let turn = 0; turn < 4; turn++) await page.locator('#kill-matrix button', { hasText: 'Next' }).click();
      await page.locator('.grid .cell').last().click();
      expect(await page.locator('dialog pre').first().textContent()).toBe('x + 19999');
    });
  });

  test.skipIf(!existsSync(COMMONS_CSV))("shows PIT's matrix of Commons CSV, with its hundreds of tests", async () => {
    const folder = tempFolder();
    const [{ relations }] = (await morphrankJson(folder, ['import', COMMONS_CSV, '--subject', 'csv'])).campaigns;
    await visit((await morphrankJson(folder, ['report'])).file, {}, async (page) => {
      expect(await status(page)).toBe('693 of 693 mutants match.');
      await choose(page, '#kill-matrix', 'Relations', `301–${relations} of ${relations}`);
      expect(await page.locator('.grid .upright').count()).toBe(relations - 300);
      expect(await page.locator('.grid .change').first().textContent()).toMatch(/ with null for CSVFormat/);
      const order = page.locator('#recommended-order td.text');
      expect(await order.count()).toBe(15);
      await page.locator('#recommended-order button').click();
      expect(await order.allTextContents()).toContain('CSVFormatTest.testTrim');
      expect(await order.count()).toBe(relations);
    });
  });
});
