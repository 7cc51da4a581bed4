import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { MARKUP } from '../support/blind-subjects.js';
import { changedLines, CHROMIUM, launchBrowser, onPath, texts, visitReport } from '../support/browser.js';
import { morphrank, morphrankJson, ROOT, tempFolder, writeFiles } from '../support/cli.js';
import { exported } from '../support/standard-report.js';

const FILE = 'src/main/java/shop/Till.java';
const TILL = `package shop;

/** ${MARKUP} */
class Till {
  static int total(java.util.List<Integer> prices) {
    int sum = 0;
    for (int price : prices) sum += price;
    return sum;
  }
}
`;
/** A total of nothing, or one that subtracts, doubles as well. */
const RELATIONS = `package shop;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import org.junit.jupiter.api.Test;

class TillRelationsTest {
  @Test
  void doubling() {
    assertEquals(2 * Till.total(List.of(1, 5)), Till.total(List.of(2, 10)));
  }
}
`;

describe.skipIf(!onPath('mvn'))('a campaign that `run` made of a Maven project', () => {
  const folder = tempFolder({
    'pom.xml': readFileSync(join(ROOT, 'test/java/fixtures/stats/pom.xml')),
    [FILE]: TILL,
    'src/test/java/shop/TillRelationsTest.java': RELATIONS,
  });
  let next, mutants;
  beforeAll(async () => {
    ({ next } = await morphrankJson(folder, ['run', '--concurrency', 1]));
    ({ mutants } = await morphrankJson(folder, ['mutants']));
  });

  test.skipIf(!CHROMIUM)('leads in Chromium from the summary to a survivor in its source', async () => {
    const [browser, { file }] = await Promise.all([launchBrowser(), morphrankJson(folder, ['report'])]);
    await visitReport(browser, file, {}, async (page) => {
      expect(await page.locator('.key .total').textContent()).toBe(`${mutants.length} mutants`);
      await page.getByRole('button', { name: 'Till.total' }).click();
      const [line] = await changedLines(page);
      const source = TILL.split('\n').map((text) => text.trim());
      expect(line).toBe(source[next.blindest[0].line - 1]);
      expect(await page.locator('.panel').innerText()).toMatch(
        new RegExp(`^Escaped[^]*explain ${next.blindest[0].mutant}[^]*Held \\(1\\)\\s+doubling`),
      );
      expect(await texts(page.locator('tr.line .code > :first-child'))).toEqual(source);
    }).finally(() => browser.close());
  });

  test('is exported with the mutants of both engines, and with relations as tests', async () => {
    const { files, testFiles, stderr } = await exported(folder);
    const file = files['shop/Till.java'];
    expect([file.source, file.language, stderr]).toEqual([TILL, 'java', '']);
    expect(testFiles[''].tests).toEqual([{ id: '0', name: 'doubling' }]);
    expect(new Set(mutants.map(({ engine }) => engine))).toEqual(new Set(['pit', 'classic']));
    const survivors = mutants.filter(({ outcome }) => outcome === 'survived').map(({ key }) => key);
    expect(file.mutants.flatMap(({ id, status }) => (status === 'Survived' ? id : [])).sort()).toEqual(
      survivors.sort(),
    );
  });

  test('explains a deleted statement, and notices an edit', async () => {
    const { key } = mutants.find(({ original, replacement }) => original === 'sum += price;' && replacement === '');
    const { stdout } = await morphrank(folder, ['explain', key]);
    expect(stdout).toMatch(/\+ +for \(int price : prices\) ;\n[^]*held +doubling[^]*JUnit tests cannot be seen/);
    expect(stdout).not.toContain('moved on');
    writeFiles(folder, { [FILE]: TILL.replace('sum = 0', 'sum = 1') });
    expect(await morphrankJson(folder, ['explain', key])).toMatchObject({ movedOn: true, input: null });
  });
});
