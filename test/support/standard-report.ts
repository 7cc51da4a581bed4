// The standard mutation-testing report of a folder's store, checked against its schema.
import { createRequire } from 'node:module';
import Ajv from 'ajv';
import addFormats from 'ajv-formats';
import { expect } from 'vitest';
import { morphrank } from './cli.js';

const schema = createRequire(import.meta.url)('mutation-testing-report-schema/mutation-testing-report-schema.json');
const validate = addFormats(new Ajv()).compile(schema);

/** Fails unless the report is valid. */
export async function exported(folder, ...flags) {
  const { stdout, stderr } = await morphrank(folder, ['export', '--format', 'stryker', ...flags]);
  const report = JSON.parse(stdout);
  expect(validate(report) || validate.errors).toBe(true);
  return { ...report, stderr };
}
