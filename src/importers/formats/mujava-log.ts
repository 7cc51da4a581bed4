// µJava's mutation logs: what each mutant of one class changes.
import { existsSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import type { Mutant } from '../../model/campaign.js';
import { digest } from '../../model/digest.js';
import { UserError } from '../../model/user-error.js';
import { refuseBroken } from '../find-files.js';
import { readLines, type Reading } from '../input/text.js';
import { recognize } from '../recognize.js';
import { javaFile, keyMaker } from '../report.js';
import { simpleName } from '../test-name.js';

export const LEVELS = ['traditional_mutants', 'class_mutants', 'exception_mutants'];

/** One mutated class. Its name is in no file, only in the path. */
export interface MutatedClass {
  className?: string;
  /** By label. Mutants that did not compile are logged too. */
  logged: Map<string, Mutant>;
}

/** The folder of the class that a file of µJava's belongs to, or else the file's own folder. */
export function classFolderOf(file: string): string {
  const folder = dirname(resolve(file));
  return LEVELS.includes(basename(folder)) ? dirname(folder) : folder;
}

const ENTRY = /^(([A-Z]{3,4})_\d+):(-?\d{1,9})(?::(.*))?$/s;
const SIGNATURE = /^([^\s:()]+\([^:()]*\)):(.*)$/s;

/** A signature is `type_name(types)`, where both may hold underscores; a constructor has no type. */
function methodOf(signature: string, className = ''): string {
  const head = signature.slice(0, signature.indexOf('('));
  if (head === simpleName(className) || !head.includes('_')) return '<init>';
  return head.slice(head.indexOf('_', head.lastIndexOf('.') + 1) + 1);
}

function changeOf(text: string): Partial<Mutant> {
  const sides = text.split(/=>|-->(?=\s)/).map((side) => side.trim());
  return sides.length === 2 ? { original: sides[0], replacement: sides[1] } : { description: text.trim() || undefined };
}

export async function readMutatedClass(folder: string, reading: Reading): Promise<MutatedClass> {
  const className = LEVELS.some((level) => existsSync(join(folder, level))) ? basename(folder) : undefined;
  const entries = new Map<string, { signature?: string; mutant: Omit<Mutant, 'key'> }>();
  for (const file of ['', ...LEVELS].map((level) => join(folder, level, 'mutation_log')).filter(existsSync)) {
    refuseBroken([{ path: file, kind: recognize(file), named: recognize(file) === 'lfs' }]);
    await readLines(file, reading, (text, line) => {
      if (text.trim() === '') return;
      const match = ENTRY.exec(text.trim());
      if (!match) {
        throw new UserError('this is no whole mutant: the log is truncated or damaged', {
          file,
          line,
          cure: 'Import the log as µJava wrote it, or remove it.',
        });
      }
      const [, label, operator, sourceLine, rest = ''] = match;
      const [, signature, change = rest] = SIGNATURE.exec(rest) ?? [];
      const method = signature && methodOf(signature, className);
      const mutant = { label, operator, method, line: Math.max(0, Number(sourceLine)) || undefined };
      entries.set(label, { signature, mutant: { ...mutant, ...changeOf(change) } });
    });
  }
  const keyOf = keyMaker();
  const logged = new Map<string, Mutant>();
  for (const [label, { signature, mutant }] of entries) {
    const { operator, original, replacement, description } = mutant;
    const key = keyOf('mujava', className, signature, operator, original, replacement, description);
    logged.set(label, { ...mutant, key, className, file: className && javaFile(className) });
  }
  return { className, logged };
}

/** A mutant that no log describes is known by its label, which is unique only within `scope`. */
export function mutantOf({ className, logged }: MutatedClass, label: string, scope?: string): Mutant {
  return (
    logged.get(label) ?? {
      key: digest('mujava', className ?? scope, label),
      label,
      className,
      file: className && javaFile(className),
      operator: /^[A-Z]+(?=_)/.exec(label)?.[0],
    }
  );
}
