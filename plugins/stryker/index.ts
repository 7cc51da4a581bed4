// `morphrank/stryker`: a Stryker test runner in which each relation of a suite is a test.
import { commonTokens, declareFactoryPlugin, PluginKind, tokens } from '@stryker-mutator/api/plugin';
import type { FileDescriptions, StrykerOptions } from '@stryker-mutator/api/core';
import type { Logger } from '@stryker-mutator/api/logging';
import type { TestRunner } from '@stryker-mutator/api/test-runner';
import { RelationRunner } from './relation-runner.js';

/** Stryker loads its plugins before it moves into its sandbox, whose files are instrumented and slow. */
const projectFolder = process.cwd();

function createRunner(options: StrykerOptions, files: FileDescriptions, log: Logger): TestRunner {
  return new RelationRunner({ options, files, projectFolder, sandbox: process.cwd() }, log);
}
createRunner.inject = tokens(commonTokens.options, commonTokens.fileDescriptions, commonTokens.logger);

export const strykerPlugins: unknown[] = [declareFactoryPlugin(PluginKind.TestRunner, 'morphrank', createRunner)];

export const strykerValidationSchema: object = {
  $schema: 'http://json-schema.org/draft-07/schema',
  properties: {
    morphrank: {
      type: 'object',
      additionalProperties: false,
      properties: {
        suite: { type: 'string', description: 'The suite file. Default: the only *.relations.ts or .js.' },
        sources: { type: 'array', items: { type: 'string' }, description: 'The source sets. Default: all.' },
        db: { type: 'string', description: 'The store. Default: .morphrank/store.db.' },
      },
    },
  },
};
