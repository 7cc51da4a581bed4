// Standard output and standard error. A reader that goes away changes neither a verdict nor a file.
import { EXIT } from '../model/user-error.js';
import { printable } from '../report/printable.js';

/** How systems say that a reader such as `head`, or the terminal, has gone. */
const READER_GONE = ['EPIPE', 'ECONNRESET', 'EOF', 'EIO'];

export function inform(message: string): void {
  process.stderr.write(`${printable(message)}\n`);
}

export function warn(message: string): void {
  inform(`warning: ${message}`);
}

/** Prints data. A file or a pipe gets every character as it is, so that names read back unchanged. */
export async function printPieces(pieces: Iterable<string>): Promise<void> {
  const { stdout } = process;
  for (const piece of pieces) {
    const failure = await new Promise((resolve) => stdout.write(stdout.isTTY ? printable(piece) : piece, resolve));
    if (failure) return;
  }
}

/** Lets the command finish when its output cannot be written. */
export function outliveReaders(): void {
  let hasFailed = false;
  process.stderr.on('error', () => {});
  process.stdout.on('error', ({ code = '', message }: NodeJS.ErrnoException) => {
    if (READER_GONE.includes(code) || hasFailed) return;
    hasFailed = true;
    inform(`error: cannot write the result: ${message}.`);
    process.on('exit', () => (process.exitCode ||= EXIT.usage));
  });
}
