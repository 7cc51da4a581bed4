import js from '@eslint/js';
import globals from 'globals';
import typescript from 'typescript-eslint';

/** Forbids a layer to import the layers above it; docs/architecture.md draws the same picture. */
const layer = (folder, above) => ({
  files: [`src/${folder}/**`],
  rules: { 'no-restricted-imports': ['error', { patterns: [{ regex: `^(\\.\\./)+(${above.join('|')})/` }] }] },
});
const top = ['cli'];
const middle = ['campaign', 'importers', 'report'];
const bottom = ['store', 'execution', 'mutation', 'analysis'];
const besides = (folders, folder) => folders.filter((other) => other !== folder);

export default typescript.config(
  { ignores: ['dist', '**/.morphrank', '**/.stryker-tmp', '**/target', '**/fixtures'] },
  js.configs.recommended,
  typescript.configs.recommended,
  { languageOptions: { globals: globals.node } },
  {
    files: ['src/**/*.ts', 'plugins/**/*.ts'],
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  { files: ['**/*.cjs'], rules: { '@typescript-eslint/no-require-imports': 'off' } },
  middle.map((folder) => layer(folder, [...top, ...besides(middle, folder)])),
  bottom.map((folder) => layer(folder, [...top, ...middle, ...besides(bottom, folder)])),
  ['suite', 'model'].map((folder) => layer(folder, [...top, ...middle, ...bottom])),
);
