// Steps in when the user's code reads or writes a file.
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { basename, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Modules } from '../program.js';

const READERS = ['readFile', 'open', 'createReadStream', 'readdir', 'opendir', 'openAsBlob', 'copyFile'];
const WRITERS =
  'writeFile appendFile createWriteStream write writev mkdir mkdtemp rm rmdir unlink rename copyFile cp truncate symlink link'.split(
    ' ',
  );

const { existsSync, writeFileSync } = fs;

function intercept(names: string[], before: (parameters: unknown[]) => void): void {
  for (const owner of [fs, fs.promises] as unknown as Record<string, () => unknown>[]) {
    for (const name of names.flatMap((name) => [name, `${name}Sync`])) {
      if (!owner[name]) continue;
      owner[name] = new Proxy(owner[name], {
        apply: (call, self, parameters) => (before(parameters), Reflect.apply(call, self, parameters)),
      });
    }
  }
  syncBuiltinESMExports();
}

function pathIn([target]: unknown[]): string | undefined {
  if (target instanceof URL) return target.protocol === 'file:' ? fileURLToPath(target) : undefined;
  return typeof target === 'string' || Buffer.isBuffer(target) ? resolve(String(target)) : undefined;
}

/** Whether Node's own module loader asked for the file. */
function isForLinking(): boolean {
  const { prepareStackTrace, stackTraceLimit } = Error;
  Object.assign(Error, { prepareStackTrace: (_: Error, frames: NodeJS.CallSite[]) => frames, stackTraceLimit: 16 });
  const files = (new Error().stack as unknown as NodeJS.CallSite[]).map((frame) => frame.getFileName());
  Object.assign(Error, { prepareStackTrace, stackTraceLimit });
  return (
    files.find((file) => file && file !== import.meta.url && file !== 'node:fs')?.startsWith('node:internal/modules') ??
    false
  );
}

/** Leaves out what Node's loader reads of the modules for which `isModule` holds. */
export function watchReads(onRead: (path: string) => void, isModule: (path: string) => boolean = () => false): void {
  intercept(READERS, (parameters) => {
    const path = pathIn(parameters);
    if (path !== undefined && !(isModule(path) && isForLinking())) onRead(path);
  });
}

/** Leaves out what is written to the standard streams. */
export function watchWrites(onWrite: () => void): void {
  intercept(WRITERS, ([target]) => void (target !== 1 && target !== 2 && onWrite()));
}

/**
 * Code that reads a mutated file as text gets the edited text. The imports of a required ES module, which Node reads
 * past all hooks, get the program's code.
 */
export function redirectReads(modules: Modules, folder: string): void {
  intercept(READERS, (parameters) => {
    const path = pathIn(parameters);
    if (path === undefined || !Object.hasOwn(modules, path)) return;
    const content = isForLinking() ? modules[path].code : modules[path].content;
    if (content === undefined) return;
    const copy = join(
      folder,
      `${content === null ? 'removed' : createHash('sha1').update(content).digest('hex')}-${basename(path)}`,
    );
    if (content !== null && !existsSync(copy)) writeFileSync(copy, content);
    parameters[0] = copy;
  });
}
