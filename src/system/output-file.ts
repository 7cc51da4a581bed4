// Writes the files that commands are asked for: whole or not at all, and never over a store or a suite.
import { randomUUID } from 'node:crypto';
import { accessSync, chmodSync, constants, createReadStream, createWriteStream, fstatSync } from 'node:fs';
import { renameSync, rmSync, statSync, type Stats } from 'node:fs';
import { dirname, join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { UserError } from '../model/user-error.js';
import { isWritable, targetOf } from './file-facts.js';
import { guardOutput } from './output-guard.js';
import { makeFolder } from './project.js';

const codeOf = (error: unknown): string | undefined => (error as NodeJS.ErrnoException).code;

/** A pipe, a device, or the file behind /dev/stdout: none of them can be replaced. */
function isStream(stats: Stats): boolean {
  return (
    !stats.isFile() || [1, 2].map((fd) => fstatSync(fd)).some(({ dev, ino }) => dev === stats.dev && ino === stats.ino)
  );
}

async function replace(file: string, pieces: Iterable<string>, old?: Stats): Promise<void> {
  const draft = join(dirname(file), `.morphrank-${randomUUID()}.tmp`);
  const discard = (): void => rmSync(draft, { force: true });
  process.on('exit', discard);
  try {
    await pipeline(pieces, createWriteStream(draft, { flags: 'wx', flush: true }));
    if (old) chmodSync(draft, old.mode);
    try {
      renameSync(draft, file);
    } catch (error) {
      // A file that is mounted into a container by itself, or is another user's in a shared folder, can only be filled.
      if (!old || !['EBUSY', 'EPERM', 'EXDEV'].includes(codeOf(error) ?? '')) throw error;
      await pipeline(createReadStream(draft), createWriteStream(file));
    }
  } finally {
    process.off('exit', discard);
    discard();
  }
}

/** Takes the text whole, or in pieces when it may be large. After a failure or a signal, the old file is as it was. */
export async function writeOutputFile(file: string, content: string | Iterable<string>): Promise<void> {
  guardOutput(file);
  const pieces = typeof content === 'string' ? [content] : content;
  try {
    const old = statSync(file, { throwIfNoEntry: false });
    if (old && isStream(old)) return await pipeline(pieces, createWriteStream(file, { flags: 'a' }));
    const target = targetOf(file);
    if (old) accessSync(target, constants.W_OK);
    else makeFolder(dirname(target));
    await (isWritable(dirname(target)) ? replace(target, pieces, old) : pipeline(pieces, createWriteStream(target)));
  } catch (error) {
    if (codeOf(error) === 'EPIPE') return;
    if (!(error instanceof Error && 'syscall' in error)) throw error;
    throw new UserError(`cannot write: ${error.message}`, { file, cure: 'Name a file that you may write.' });
  }
}
