// Reads XML as a stream. No DTD is ever loaded, and no entity but XML's own five is expanded.
import { SaxesParser } from 'saxes';
import { UserError } from '../../model/user-error.js';
import { LIMITS, pastLimit } from './limits.js';
import { readChunks, type Reading } from './text.js';

/** Names come without a namespace prefix. */
export interface XmlVisitor {
  open(name: string, attributes: Record<string, string | undefined>, line: number): void;
  /** `text` is what followed the element's last child: for a leaf, its content. */
  close?(name: string, text: string): void;
}

/** PIT writes control characters, and references to them and to halves of surrogate pairs. */
const ILLEGAL_CHARACTER = /^(malformed character entity|disallowed character)\.$/;

function expandReferences(text: string): string {
  return text.replace(/&#(\d{1,5}|x[\da-f]{1,4});/gi, (_, code: string) => String.fromCharCode(Number(`0${code}`)));
}

function localName(name: string): string {
  return name.slice(name.indexOf(':') + 1);
}

export async function readXml(file: string, reading: Reading, visitor: XmlVisitor): Promise<void> {
  const parser = new SaxesParser({ position: false, xmlns: false });
  let skippedLines = 0;
  let started = false;
  let ended = false;
  let depth = 0;
  let text = '';
  let sinceTag = 0;
  let unexpanded = false;
  const line = (): number => parser.line + skippedLines;

  parser.on('error', ({ message }) => {
    unexpanded = ILLEGAL_CHARACTER.test(message);
    if (unexpanded) return;
    const place = { file, line: line() };
    if (ended) {
      throw new UserError(`the XML is truncated (${message.replace(/\.$/, '')})`, {
        ...place,
        cure: 'Let the tool finish, or copy the file again.',
      });
    }
    const cause = message.startsWith('undefined entity')
      ? 'the XML uses an entity of its own, and no DTD or entity is ever loaded'
      : `the XML is damaged: ${message}`;
    throw new UserError(cause, { ...place, cure: 'Import the file as the tool wrote it.' });
  });
  parser.on('opentag', ({ name, attributes }) => {
    if (++depth > LIMITS.depth) throw pastLimit('depth', file, line());
    if (unexpanded) for (const key in attributes) attributes[key] = expandReferences(attributes[key]);
    text = '';
    sinceTag = 0;
    unexpanded = false;
    visitor.open(localName(name), attributes, line());
  });
  parser.on('closetag', ({ name }) => {
    depth--;
    visitor.close?.(localName(name), unexpanded ? expandReferences(text) : text);
    text = '';
    sinceTag = 0;
    unexpanded = false;
  });
  if (visitor.close) {
    parser.on('text', (more) => (text += more));
    parser.on('cdata', (more) => (text += more));
  }

  for await (let chunk of readChunks(file, reading)) {
    if (!started) {
      // Pasting leaves blank lines above the declaration, where XML allows none.
      const blank = /^\s*/.exec(chunk)![0];
      skippedLines += blank.split('\n').length - 1;
      chunk = chunk.slice(blank.length);
      started = chunk !== '';
    }
    sinceTag += chunk.length;
    parser.write(chunk);
    if (sinceTag > LIMITS.field) throw pastLimit('field', file, line());
  }
  ended = true;
  parser.close();
}
