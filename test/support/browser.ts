// Opens reports in the Chromium that is on the PATH.
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import axe from 'axe-core';
import { chromium } from 'playwright-core';
import { expect } from 'vitest';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome'];
const folders = (process.env.PATH ?? '').split(delimiter);

export const onPath = (name) => folders.map((folder) => join(folder, name)).find(existsSync);
export const CHROMIUM = NAMES.map(onPath).find(Boolean);

export function launchBrowser() {
  return chromium.launch({ executablePath: CHROMIUM });
}

/** `problems` collects console errors and warnings, exceptions, alerts, and every request but that for the file. */
async function openReport(browser, file, options = {}) {
  const page = await browser.newPage({ viewport: { width: 1200, height: 900 }, offline: true, ...options });
  const address = pathToFileURL(file).href;
  const problems = [];
  page.on('console', (message) => ['error', 'warning'].includes(message.type()) && problems.push(message.text()));
  page.on('pageerror', (error) => problems.push(error.stack));
  page.on('request', (request) => request.url() !== address && problems.push(`requested ${request.url()}`));
  page.on('dialog', (dialog) => problems.push(`showed ${dialog.message()}`) && dialog.dismiss());
  await page.goto(address);
  if (options.javaScriptEnabled !== false) await painted(page);
  return { page, problems };
}

/** Every visit also checks that the page logs no error and makes no request. */
export async function visitReport(browser, file, options, act) {
  const { page, problems } = await openReport(browser, file, options);
  try {
    await act(page);
    expect(problems).toEqual([]);
  } finally {
    await page.close();
  }
}

export const texts = async (locator) => (await locator.allTextContents()).map((text) => text.trim());

/** The source line of the chosen mutant, and what it becomes. */
export async function changedLines(page) {
  await page.locator('.diff-new').waitFor();
  return texts(page.locator('.diff-old .code > :first-child, .diff-new'));
}

/** Of the accessibility rules. */
export async function violationsOn(page, rules = {}) {
  await page.evaluate(axe.source);
  const { violations } = await page.evaluate(`axe.run(${JSON.stringify({ resultTypes: ['violations'], rules })})`);
  return violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`);
}

/** Charts are drawn in the frame after their size is known. */
export function painted(page) {
  return page.evaluate(
    'new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(() => setTimeout(done))))',
  );
}
