// A private copy of the program's folder, which can be put back as it was at the cost of what has changed.
import {
  constants,
  copyFileSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  renameSync,
  symlinkSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { noRoom, remove } from './workspace.js';

/** A part of the folder. Times are kept, because `make` goes by them. */
export type Entry =
  | { kind: 'folder'; entries: Map<string, Entry> }
  | { kind: 'file'; modifiedMs: number }
  | { kind: 'link'; target: string };

/** What a copy is made from. */
export interface Template {
  folder: string;
  root: Entry;
  /** When its newest file was modified. */
  newestMs: number;
}

/** Python's bytecode and some builds of `make` compare times in whole seconds. */
const CLEARLY_LATER_MS = 1000;

function stateOf(path: string): string {
  const stats = lstatSync(path, { throwIfNoEntry: false });
  return stats
    ? [stats.ino, stats.mode, ...(stats.isDirectory() ? [] : [stats.size, stats.mtimeMs, stats.ctimeMs])].join()
    : '';
}

export class ProgramCopy {
  /** Another one after each `reset`, so that nothing which is cached by path passes from one mutant to the next. */
  path: string;
  private resets = 0;
  private readonly states = new Map<Entry, string>();

  constructor(
    private readonly template: Template,
    private readonly stem: string,
  ) {
    this.path = `${stem}-0`;
  }

  private restore(entry: Entry, from: string, to: string): void {
    if (this.states.get(entry) !== stateOf(to)) {
      if (this.states.has(entry)) remove(to);
      if (entry.kind === 'folder') mkdirSync(to);
      else if (entry.kind === 'link') symlinkSync(entry.target, to);
      else {
        copyFileSync(from, to, constants.COPYFILE_FICLONE);
        utimesSync(to, Date.now() / 1000, entry.modifiedMs / 1000);
      }
      this.states.set(entry, stateOf(to));
    }
    if (entry.kind !== 'folder') return;
    for (const name of readdirSync(to)) if (!entry.entries.has(name)) remove(join(to, name));
    for (const [name, inner] of entry.entries) this.restore(inner, join(from, name), join(to, name));
  }

  /** Makes the copy, or takes back all that mutants, builds and executions have done to it. */
  reset(): this {
    try {
      const old = this.path;
      this.path = `${this.stem}-${++this.resets}`;
      if (stateOf(old)) renameSync(old, this.path);
      this.restore(this.template.root, this.template.folder, this.path);
      return this;
    } catch (error) {
      throw noRoom(error);
    }
  }

  /** Writes files, or deletes those without content, as an edit after the last build would. */
  lay(files: Iterable<[name: string, content: Uint8Array | null]>): void {
    const time = Math.max(Date.now(), this.template.newestMs + CLEARLY_LATER_MS) / 1000;
    try {
      for (const [name, content] of files) {
        const path = join(this.path, name);
        if (content === null) remove(path);
        else {
          mkdirSync(dirname(path), { recursive: true });
          writeFileSync(path, content);
          utimesSync(path, time, time);
        }
      }
    } catch (error) {
      throw noRoom(error);
    }
  }
}
