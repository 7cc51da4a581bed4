import { createRequire } from 'node:module';

/** The package's own package.json. */
export const MANIFEST: { version: string; description: string } = createRequire(import.meta.url)(
  'morphrank/package.json',
);
