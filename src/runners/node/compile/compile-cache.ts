// Keeps the compiled modules of a large project between commands, in the user's cache folder.
import { readFileSync, renameSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { digest } from '../../../model/digest.js';
import { MANIFEST } from '../../../model/manifest.js';
import { cacheFolder } from '../../../system/cache-folder.js';
import { compileModule, type Compiled, type Dialect } from './compile-module.js';

/** Less source than this compiles too quickly to be worth a file. */
const LEAST_CHARACTERS = 100_000;

const builtAt = statSync(new URL('instrument.js', import.meta.url), { throwIfNoEntry: false })?.mtimeMs;
const COMPILER = [MANIFEST.version, builtAt, process.versions.node];

/** Each entry is named by a hash of all that went into it, so none can be stale. A file that cannot be used is no loss. */
export class CompileCache {
  private readonly file: string;
  private readonly known: Map<string, Compiled>;
  private readonly used = new Map<string, Compiled>();
  private characters = 0;
  private hasNews = false;

  constructor(entry: string) {
    this.file = join(cacheFolder(), `modules-${digest(entry)}.json`);
    try {
      this.known = new Map(JSON.parse(readFileSync(this.file, 'utf8')) as [string, Compiled][]);
    } catch {
      this.known = new Map();
    }
  }

  async compile(path: string, text: string, dialect: Dialect): Promise<Compiled> {
    const key = digest(COMPILER, path, text, dialect);
    this.hasNews ||= !this.known.has(key);
    this.characters += text.length;
    this.used.set(key, this.known.get(key) ?? (await compileModule(path, text, dialect)));
    return this.used.get(key)!;
  }

  save(): void {
    if (!this.hasNews || this.characters < LEAST_CHARACTERS) return;
    this.hasNews = false;
    try {
      writeFileSync(`${this.file}.${process.pid}`, JSON.stringify([...this.used]));
      renameSync(`${this.file}.${process.pid}`, this.file);
    } catch {
      // The next command compiles again.
    }
  }
}
