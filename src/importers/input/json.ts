// Reads a JSON file whole, and checks its shape.
import type { ZodType } from 'zod';
import { messageOf, UserError } from '../../model/user-error.js';
import { stoppable } from '../../system/signals.js';
import { LIMITS, pastLimit } from './limits.js';
import { readChunks, type Reading } from './text.js';

async function readBounded(file: string, reading: Reading): Promise<string> {
  let text = '';
  let line = 1;
  let depth = 0;
  let stringLength = -1;
  let escaped = false;
  for await (const chunk of readChunks(file, reading)) {
    for (let i = 0; i < chunk.length; i++) {
      const character = chunk[i];
      if (character === '\n') line++;
      if (stringLength >= 0) {
        if (character === '"' && !escaped) stringLength = -1;
        else if (++stringLength > LIMITS.field) throw pastLimit('field', file, line);
        escaped = character === '\\' && !escaped;
      } else if (character === '"') stringLength = 0;
      else if (character === '}' || character === ']') depth--;
      else if ((character === '{' || character === '[') && ++depth > LIMITS.depth) throw pastLimit('depth', file, line);
    }
    text += chunk;
    if (text.length > LIMITS.json) throw pastLimit('json', file);
  }
  if (depth > 0) {
    throw new UserError('the JSON is truncated', { file, line, cure: 'Let the tool finish, or copy the file again.' });
  }
  return text;
}

function parseJson<T>(file: string, text: string, schema: ZodType<T>, what: string): T {
  const cure = 'Import the file as the tool wrote it.';
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch (error) {
    const position = /at position (\d+)/.exec(messageOf(error))?.[1];
    const line = position === undefined ? undefined : text.slice(0, Number(position)).split('\n').length;
    throw new UserError(`the JSON is damaged: ${messageOf(error).replace(/\s+/g, ' ')}`, { file, line, cure });
  }
  const result = schema.safeParse(value);
  if (result.success) return result.data;
  const [{ path, message }] = result.error.issues;
  throw new UserError(`this is not ${what}: at ${path.join('.') || 'the top'}: ${message}`, { file, cure });
}

/** `what` names the format for the error, such as "a Stryker report". */
export async function readJson<T>(file: string, reading: Reading, schema: ZodType<T>, what: string): Promise<T> {
  const text = await readBounded(file, reading);
  return stoppable(() => parseJson(file, text, schema, what));
}
