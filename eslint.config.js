import js from '@eslint/js';
import globals from 'globals';
import typescript from 'typescript-eslint';

/** Top to bottom. docs/architecture.md draws the same picture. */
const LAYERS = [
  ['cli'],
  ['campaign', 'check', 'queries', 'report'],
  ['ordering', 'runners'],
  ['importers'],
  ['store', 'mutation', 'analysis'],
  ['suite', 'system'],
  ['model'],
];
/** What lies below a folder and is still none of its business. */
const UNKNOWN_TO = {
  campaign: ['mutation', 'runners/(node|java|program)'],
  check: ['mutation', 'runners/(node|java|program)'],
  runners: ['store'],
};

/** Forbids a folder to import those above it and beside it. */
const layers = LAYERS.flatMap((layer, depth) =>
  layer.map((folder) => {
    const others = LAYERS.slice(0, depth + 1).flatMap((names) => names.filter((name) => name !== folder));
    const regex = `^(\\.\\./)+(api\\.js$|(${[...others, ...(UNKNOWN_TO[folder] ?? [])].join('|')})/)`;
    return { files: [`src/${folder}/**`], rules: { 'no-restricted-imports': ['error', { patterns: [{ regex }] }] } };
  }),
);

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
  layers,
);
