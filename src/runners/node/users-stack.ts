// Cuts a stack trace down to the user's own files, with the lines of their source.
import { SourceMap } from 'node:module';
import { relative } from 'node:path';
import { dialectOf, sourceMapOf } from './compile/compile-module.js';
import { readSource } from './compile/project.js';
import { Tsconfigs } from './compile/tsconfig.js';
import { pathOf } from './loading/linker.js';
import type { Program } from './program.js';

const MOST_FRAMES = 8;
const FRAME = /^\s+at (?:async )?(?:(.*?) \()?(.+):(\d+):(\d+)\)?$/;

function sourceLine(path: string, line: number, column: number): number {
  try {
    const text = readSource(path);
    const map = new SourceMap(JSON.parse(sourceMapOf(path, text, dialectOf(path, text, new Tsconfigs()))));
    const entry = map.findEntry(line - 1, column + 999);
    return 'originalLine' in entry ? entry.originalLine + 1 : line;
  } catch {
    // The file has been edited since it was compiled.
    return line;
  }
}

export function usersStack(stack: string | undefined, { modules }: Program): string[] {
  const frames = (stack ?? '').split('\n').flatMap((text) => {
    const [, name, where, line, column] = FRAME.exec(text) ?? [];
    const path = pathOf(where) ?? where;
    if (!path || !Object.hasOwn(modules, path)) return [];
    return { name, path, line: Number(line), column: Number(column) };
  });
  return frames.slice(0, MOST_FRAMES).map(({ name, path, line, column }) => {
    const place = `${relative('.', path)}:${modules[path].isCompiled ? sourceLine(path, line, column) : line}`;
    return `    at ${name ? `${name} (${place})` : place}`;
  });
}
