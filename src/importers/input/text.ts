// Turns a file's bytes into text, however it was saved. Every reader gets its input here.
import { isUtf8 } from 'node:buffer';
import { closeSync, createReadStream, openSync, readSync } from 'node:fs';
import iconv from 'iconv-lite';
import { messageOf, UserError } from '../../model/user-error.js';
import { LIMITS, pastLimit } from './limits.js';

/** What the readers of one import share. */
export interface Reading {
  /** The code page of files that are not Unicode and do not declare one. */
  encoding?: string;
  /** The sheet to take from a workbook. */
  sheet?: string;
  warn(message: string): void;
  inform(message: string): void;
}

const CHUNK_BYTES = 1 << 16;
const MARKS: [string, string][] = [
  ['fffe0000', 'utf-32le'],
  ['0000feff', 'utf-32be'],
  ['fffe', 'utf-16le'],
  ['feff', 'utf-16be'],
];

export function checkEncoding(encoding: string | undefined): void {
  if (encoding === undefined || iconv.encodingExists(encoding)) return;
  throw new UserError(`there is no encoding "${String(encoding)}"`, { cure: 'Use a name such as windows-1250.' });
}

function wideEncoding(head: Buffer): string | undefined {
  const marked = MARKS.find(([mark]) => head.toString('hex', 0, 4).startsWith(mark));
  if (marked) return marked[1];
  // Without a mark, UTF-16 shows in the zero half of each ASCII character.
  const sample = head.subarray(0, 200);
  const zeros = [0, 0];
  sample.forEach((byte, index) => (zeros[index % 2] += Number(byte === 0)));
  if (Math.max(...zeros) < sample.length / 4 || Math.min(...zeros) > sample.length / 20) return undefined;
  return zeros[1] > zeros[0] ? 'utf-16le' : 'utf-16be';
}

function declaredCodePage(head: Buffer): string | undefined {
  const name = /^\s*<\?xml[^>]*encoding\s*=\s*["']([\w.-]+)/.exec(head.toString('latin1', 0, 200))?.[1];
  return name && !/^(utf|ucs|(us-)?ascii)/i.test(name) && iconv.encodingExists(name) ? name : undefined;
}

/** The length of `bytes` without a last UTF-8 sequence that the next chunk may continue. */
function wholeLength(bytes: Buffer): number {
  for (let i = bytes.length - 1; i >= Math.max(0, bytes.length - 3) && bytes[i] >= 0x80; i--) {
    if (bytes[i] >= 0xc0) return i;
  }
  return bytes.length;
}

/** One stray byte must not spoil the UTF-8 around it. */
function decodeMixed(bytes: Buffer): string {
  return bytes.toString('latin1').replace(/[\x80-\xff]+/g, (text) => {
    const run = Buffer.from(text, 'latin1');
    return isUtf8(run) ? run.toString() : iconv.decode(run, 'windows-1252');
  });
}

type Decoder = { write(bytes: Buffer): string; end(): string | undefined };

/** Valid UTF-8 is taken as such whatever is declared: editors convert a file and leave its declaration. */
function decoderFor(head: Buffer, encoding: string | undefined, onGuess: () => void): Decoder {
  const wide = wideEncoding(head);
  if (wide) return iconv.getDecoder(wide);
  let legacy: Decoder | undefined;
  let held: Buffer = Buffer.alloc(0);
  const decode = (bytes: Buffer, length: number): string => {
    if (!legacy && isUtf8(bytes.subarray(0, length))) {
      held = bytes.subarray(length);
      return bytes.toString('utf8', 0, length);
    }
    const known = encoding ?? declaredCodePage(head);
    held = bytes.subarray(known ? bytes.length : length);
    if (!known) {
      onGuess();
      return decodeMixed(bytes.subarray(0, length));
    }
    legacy ??= iconv.getDecoder(known);
    return legacy.write(bytes);
  };
  return {
    write(chunk) {
      const bytes = held.length > 0 ? Buffer.concat([held, chunk]) : chunk;
      return decode(bytes, wholeLength(bytes));
    },
    end: () => decode(held, held.length) + (legacy?.end() ?? ''),
  };
}

export function unreadable(file: string, error: unknown): UserError {
  const missing = (error as NodeJS.ErrnoException).code === 'ENOENT';
  const cause = missing ? 'there is no such file or folder' : `cannot read: ${messageOf(error)}`;
  return new UserError(cause, { file, cure: 'Check the path and its permissions.' });
}

/** The beginning of a file: enough to tell its format. */
export function readHead(file: string): string {
  const bytes = Buffer.alloc(CHUNK_BYTES);
  let head: Buffer;
  try {
    const descriptor = openSync(file, 'r');
    head = bytes.subarray(0, readSync(descriptor, bytes));
    closeSync(descriptor);
  } catch (error) {
    throw unreadable(file, error);
  }
  const text = decoderFor(head, undefined, () => {}).write(head);
  return text.replace(/^\ufeff+/, '');
}

export async function* readChunks(file: string, { encoding, warn }: Reading): AsyncGenerator<string> {
  const onGuess = (): void =>
    warn(`${file} is not UTF-8 and was read as windows-1252. If names look wrong, give its code page with --encoding.`);
  let decoder: Decoder | undefined;
  try {
    for await (const bytes of createReadStream(file, { highWaterMark: CHUNK_BYTES }) as AsyncIterable<Buffer>) {
      if (decoder) yield decoder.write(bytes);
      else yield (decoder = decoderFor(bytes, encoding, onGuess)).write(bytes).replace(/^\ufeff+/, '');
    }
  } catch (error) {
    throw unreadable(file, error);
  }
  const rest = decoder?.end();
  if (rest) yield rest;
}

/** Calls `visit` with each line, without its end. `ended` is false for a last line that has no line end. */
export async function readLines(
  file: string,
  reading: Reading,
  visit: (text: string, line: number, ended: boolean) => void,
): Promise<void> {
  let line = 0;
  let open = '';
  let afterReturn = false;
  for await (const chunk of readChunks(file, reading)) {
    const pieces = (afterReturn && chunk[0] === '\n' ? chunk.slice(1) : chunk).split(/\r\n?|\n/);
    afterReturn = chunk.endsWith('\r');
    pieces[0] = open + pieces[0];
    if (pieces[0].length > LIMITS.field) throw pastLimit('field', file, line + 1);
    open = pieces.pop()!;
    for (const text of pieces) visit(text, ++line, true);
  }
  // DOS tools end a file with Ctrl-Z.
  if (open !== '' && open !== '\x1a') visit(open, line + 1, false);
}

/** A copy that does not keep alive the whole chunk which the text was cut from. */
export function detached(text: string): string {
  return Buffer.from(text).toString();
}
