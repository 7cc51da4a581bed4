// Writes the files that commands are asked for.
import { createWriteStream, mkdirSync } from 'node:fs';
import { dirname } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { messageOf, UserError } from '../model/user-error.js';

/** Takes the text whole, or in pieces when it may be large. */
export async function writeOutputFile(file: string, content: string | Iterable<string>): Promise<void> {
  try {
    mkdirSync(dirname(file), { recursive: true });
    await pipeline(typeof content === 'string' ? [content] : content, createWriteStream(file));
  } catch (error) {
    throw new UserError(`cannot write: ${messageOf(error)}`, { file, cure: 'Name a file that you may write.' });
  }
}
