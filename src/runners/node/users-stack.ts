// Cuts a stack trace down to the user's own files, with the lines of their source.
import { SourceMap } from 'node:module';
import { relative } from 'node:path';
import { pathOf } from './loading/linker.js';
import type { Program } from './program.js';

const MOST_FRAMES = 8;
const FRAME = /^\s+at (?:async )?(?:(.*?) \()?(.+):(\d+):(\d+)\)?$/;

export function usersStack(stack: string | undefined, { modules }: Program): string[] {
  const frames = (stack ?? '').split('\n').flatMap((text) => {
    const [, name, where, line, column] = FRAME.exec(text) ?? [];
    const path = pathOf(where) ?? where;
    if (!path || !Object.hasOwn(modules, path)) return [];
    const { sourceMap } = modules[path];
    const entry = sourceMap ? new SourceMap(JSON.parse(sourceMap)).findEntry(+line - 1, +column + 999) : {};
    const place = `${relative('.', path)}:${'originalLine' in entry ? Number(entry.originalLine) + 1 : line}`;
    return `    at ${name ? `${name} (${place})` : place}`;
  });
  return frames.slice(0, MOST_FRAMES);
}
