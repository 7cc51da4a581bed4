// Notes which files the user's code reads, since a stored cell holds only while they stay the same.
import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

const READERS = ['readFile', 'open', 'createReadStream', 'readdir', 'opendir', 'openAsBlob'];

let seen: Set<string> | undefined;

function note(target: unknown): void {
  if (target instanceof URL) seen?.add(fileURLToPath(target));
  else if (typeof target === 'string' || Buffer.isBuffer(target)) seen?.add(resolve(String(target)));
}

export function installFileWatch(): void {
  for (const owner of [fs, fs.promises] as unknown as Record<string, () => unknown>[]) {
    for (const name of READERS.flatMap((reader) => [reader, `${reader}Sync`])) {
      if (!owner[name]) continue;
      owner[name] = new Proxy(owner[name], {
        apply: (reader, self, parameters) => (note(parameters[0]), Reflect.apply(reader, self, parameters)),
      });
    }
  }
  syncBuiltinESMExports();
}

export async function watchingFiles<T>(work: () => Promise<T>): Promise<[T, string[]]> {
  const files = (seen = new Set());
  try {
    return [await work(), [...files]];
  } finally {
    seen = undefined;
  }
}
