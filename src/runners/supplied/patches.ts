// Mutants that are unified diffs: of git or diff, of cargo-mutants, and of mutmut.
import { readFileSync, statSync } from 'node:fs';
import { isAbsolute, posix } from 'node:path';
import { parsePatch, reversePatch, type StructuredPatch } from 'diff';
import iconv from 'iconv-lite';
import { readHead } from '../../importers/input/text.js';
import type { Mutant } from '../../model/campaign.js';
import { messageOf, UserError } from '../../model/user-error.js';
import { applyHunks } from './apply-hunks.js';
import { mutmutNameIn, startOfFunction } from './mutmut.js';
import type { TargetFolder } from './target-folder.js';

/** One mutant of a patch file. A file without content is deleted. */
export interface Patched extends Pick<Mutant, 'label' | 'method' | 'description'> {
  files: Map<string, Buffer | undefined>;
}

const MOST_BYTES = 50_000_000;
// eslint-disable-next-line no-control-regex
const COLOUR = /\x1b\[[\d;]*m/g;
/** cargo-mutants describes the change where the new file's name would be. */
const DESCRIBED = /^(replace|delete) /;
/** Both tools can list all their mutants in one stream. */
const NEXT_MUTANT = /^(?=# (?:mutant \d+|\S+__mutmut_\d+)|--- .*\n\+\+\+ (?:replace|delete) )/m;

const unicode = (bytes: string): string => Buffer.from(bytes, 'latin1').toString();

export function isPatch(file: string): boolean {
  const head = readHead(file).replace(COLOUR, '');
  return /\.(diff|patch)$/i.test(file) || /^(diff --git |--- .*\r?\n\+\+\+ .*\r?\n@@ -\d)/m.test(head);
}

/** A character a byte, so that the source may be in any encoding. */
function textOf(file: string): string {
  if (statSync(file).size > MOST_BYTES) {
    throw new UserError('this patch is larger than the limit of 50 MB', { file, cure: 'Supply whole files instead.' });
  }
  let bytes = readFileSync(file);
  // PowerShell's `>` writes UTF-16.
  if (bytes.subarray(0, 4).includes(0)) bytes = Buffer.from(iconv.decode(bytes, 'utf-16'));
  const text = bytes.toString('latin1').replace(/^\xef\xbb\xbf/, '');
  const plain = /^(---|\+\+\+) /m.test(text) ? text : text.replace(COLOUR, '');
  const lineEnd = plain.includes('\n') ? /\r+\n/g : /\r/g;
  return plain.replace(lineEnd, '\n').replace(/^-- ?\n\d+\.\d+.*\n*$/m, '');
}

function parsed(text: string, file: string): StructuredPatch[] {
  try {
    // Blank lines of context at the end may have been trimmed away.
    return parsePatch(text + '\n'.repeat(10)).filter(({ oldFileName }) => oldFileName !== undefined);
  } catch (error) {
    throw new UserError(`this diff is truncated or damaged: ${messageOf(error)}`, { file, cure: 'Write it again.' });
  }
}

/** A diff's name for a file starts with `a/`, `b/` or the name of a compared folder, or with nothing. */
function readingsOf(name: string, target: TargetFolder): string[] {
  if (isAbsolute(name)) return [name];
  const stripped = name.includes('/') ? target.readingsOf(name.slice(name.indexOf('/') + 1)) : [];
  return /^[ab]\//.test(name) ? [...stripped, name] : [...target.readingsOf(name), ...stripped];
}

/** The files that a diff reads and writes. Either is left out where a file is made or deleted. */
function filesOf(patch: StructuredPatch, target: TargetFolder, file: string): { from?: string; to?: string } {
  const spelled = (name = '/dev/null'): string | undefined => {
    // A quoted name comes decoded from the parser.
    const decoded = unicode(name).includes('\ufffd') || /[^\0-\xff]/.test(name) ? name : unicode(name);
    return name === '/dev/null' ? undefined : decoded.replaceAll('\\', '/');
  };
  const oldName = patch.isCreate ? undefined : spelled(patch.oldFileName);
  const isDescribed = DESCRIBED.test(patch.newFileName ?? '');
  const newName = isDescribed ? oldName : patch.isDelete ? undefined : spelled(patch.newFileName);
  const names = [oldName, newName].filter((name) => name !== undefined);
  const inside = (path: string): string => target.nameFor(file, path);
  for (const path of names.map((name) => name.replace(/^[ab]\//, ''))) {
    if (posix.normalize(path).startsWith('../')) inside(path);
  }
  const created = (name: string): string => inside(target.readingsOf(name.replace(/^[ab]\//, '')).at(-1)!);
  if (oldName === undefined) return { to: newName && created(newName) };

  const isMoved = patch.isRename || patch.isCopy;
  const readings = (isMoved ? [oldName] : names).flatMap((name) => readingsOf(name, target));
  const found = readings.find((reading) => {
    const name = target.nameOf(reading);
    return name !== undefined && target.isFile(name);
  });
  if (found !== undefined) return { from: inside(found), to: newName && (isMoved ? created(newName) : inside(found)) };
  // `diff -N` names a new file on both sides.
  if (newName && patch.hunks.length === 1 && patch.hunks[0].oldLines === 0 && patch.hunks[0].oldStart === 1)
    return { to: created(newName) };
  readings.forEach((reading) => inside(reading));
  throw new UserError(`this patch does not apply: ${target.path} has no file ${oldName.replace(/^[ab]\//, '')}`, {
    file,
    cure: 'Make the diff in that folder, or at the top of its repository, and of files in that folder alone.',
  });
}

function applied(text: string, target: TargetFolder, file: string): Patched | undefined {
  const patches = parsed(text, file);
  if (patches.length === 0) return undefined;
  const mutmut = mutmutNameIn(unicode(text));
  const files: Patched['files'] = new Map();
  for (const patch of patches) {
    if (patch.isBinary || patch.newMode === '120000' || (patch.isGit && /^GIT binary patch$/m.test(text))) {
      const cure = 'Supply this mutant as a folder of replacement files.';
      throw new UserError('this patch changes a binary file or a link', { file, cure });
    }
    const { from, to } = filesOf(patch, target, file);
    const contentOf = (name: string): Buffer | undefined => (files.has(name) ? files.get(name) : target.read(name));
    if (to !== undefined && to !== from && contentOf(to)) {
      throw new UserError(`this patch does not apply: ${to} exists already`, { file, cure: 'Make the diff again.' });
    }
    const source = (from === undefined ? undefined : contentOf(from))?.toString('latin1') ?? '';
    const origin = mutmut ? startOfFunction(unicode(source), mutmut) : 0;
    const placing = { origin, mayBeDedented: false };
    let result = applyHunks(source, patch.hunks, { origin, mayBeDedented: mutmut?.owner !== undefined });
    // Without its first line, a diff of mutmut's does not say that it is of a method.
    if (typeof result !== 'string' && from?.endsWith('.py') && !patch.isGit)
      result = applyHunks(source, patch.hunks, { origin, mayBeDedented: true });
    if (typeof result !== 'string') {
      const isFix = typeof applyHunks(source, reversePatch(patch).hunks, placing) === 'string';
      throw new UserError(
        `this patch does not apply: ${from ?? to} lacks the lines of its hunk at ${result.oldStart}`,
        {
          file,
          cure: isFix
            ? 'The change is there already. To bring back a bug, reverse its fix: `git diff FIX FIX~`.'
            : 'Make it again from the present source, or take it out.',
        },
      );
    }
    if (from !== undefined && from !== to && !patch.isCopy) files.set(from, undefined);
    if (to !== undefined) files.set(to, Buffer.from(result, 'latin1'));
  }
  const { newFileName = '' } = patches[0];
  return {
    files,
    label: mutmut?.label ?? /^# (mutant \d+)/.exec(text)?.[1],
    method: mutmut?.owner ? `${mutmut.owner}.${mutmut.name}` : mutmut?.name,
    description: DESCRIBED.test(newFileName) ? unicode(newFileName) : undefined,
  };
}

/** Mostly one mutant. A listing of cargo-mutants or mutmut holds several. */
export function readPatch(file: string, target: TargetFolder): Patched[] {
  const mutants = textOf(file)
    .split(NEXT_MUTANT)
    .flatMap((text) => applied(text, target, file) ?? []);
  if (mutants.length > 0) return mutants;
  throw new UserError('this holds no unified diff', { file, cure: 'Write it with `git diff` or `diff -u`.' });
}
