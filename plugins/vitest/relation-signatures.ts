// Finds the code of relations in the test file or in a module that it imports, so that renamed ones are recognised.
import { existsSync, readFileSync, statSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { digest } from '../../src/model/digest.js';
import { UserError } from '../../src/model/user-error.js';
import { writtenParts } from '../../src/runners/node/code-parts.js';

const LOCAL_IMPORT = /(?<=\b(?:from|import|require)\s*\(?\s*['"])\.\.?\/[^'"\n]+/g;
const EXTENSIONS = ['.ts', '.mts', '.cts', '.tsx', '.js', '.mjs', '.cjs', '.jsx'];

function modulesAround(testFile: string): string[] {
  const imported = [...readFileSync(testFile, 'utf8').matchAll(LOCAL_IMPORT)].flatMap(([specifier]) => {
    const stem = resolve(dirname(testFile), specifier).replace(/\.[cm]?[jt]sx?$/, '');
    return EXTENSIONS.map((extension) => stem + extension).filter(
      (path) => existsSync(path) && statSync(path).isFile(),
    );
  });
  return [testFile, ...imported];
}

/** As the suite's runner gives them. A relation that is not found has none. */
export function relationSignatures(testFile: string, names: string[]): Map<string, string> {
  const signatures = new Map<string, string>();
  for (const file of modulesAround(testFile)) {
    try {
      const text = readFileSync(file, 'utf8').replaceAll('\r\n', '\n');
      for (const [name, code] of writtenParts({ file, text }, names).relations) signatures.set(name, digest(code));
    } catch (error) {
      // Vite's plugins may take syntax that this parser does not.
      if (!(error instanceof UserError)) throw error;
    }
  }
  return signatures;
}
