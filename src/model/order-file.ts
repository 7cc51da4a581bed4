// The small file that `prioritize --out` writes and that `check` and the test framework plugins follow.
import { readFileSync } from 'node:fs';
import { z } from 'zod';
import { packedMapSchema } from './packed-map.js';
import { messageOf, UserError } from './user-error.js';

/** In the working folder or above it. */
export const DEFAULT_ORDER_FILE = 'morphrank-order.json';

/** What is written stays below this, so anything larger is some other file. */
const MAX_BYTES = 16 * 2 ** 20;

const schema = z.object({
  version: z.literal(1),
  subject: z.string(),
  strategy: z.string(),
  /** How many known faults the relations kill between them. */
  faults: z.number().nonnegative(),
  order: z.array(
    z.object({
      relation: z.string(),
      /** Known faults that it kills and no earlier relation does, whatever the strategy. */
      faults: z.number().nonnegative(),
      timeMs: z.number().nonnegative().nullable(),
      /** The Java tests behind it, as `class#method` or `class`. */
      tests: z.array(z.string()).optional(),
      /** No campaign has judged it, so it runs first and beside `--top`. */
      noHistory: z.boolean().optional(),
    }),
  ),
  /** Relations that `--top` or `--budget` cut off, best first. They are known, so they do not run first as new ones do. */
  leftOut: z.array(z.string()).optional(),
  /** Of the relations' code as the campaigns saw it. They tell which were renamed or edited since. */
  signatures: z.array(z.object({ relation: z.string(), signature: z.string() })).optional(),
  /** For the `change` strategy. */
  map: packedMapSchema.optional(),
});

export type OrderFile = z.infer<typeof schema>;

export function readOrderFile(file: string): OrderFile {
  const cure = 'Write it again with `morphrank prioritize --out`.';
  let content: unknown;
  try {
    const bytes = readFileSync(file);
    if (bytes.length > MAX_BYTES) throw new Error('it is larger than 16 MB');
    const encoding =
      bytes[0] === 0xff || bytes[1] === 0 ? 'utf-16le' : bytes[0] === 0xfe || bytes[0] === 0 ? 'utf-16be' : 'utf-8';
    content = JSON.parse(new TextDecoder(encoding, { fatal: true }).decode(bytes));
  } catch (error) {
    throw new UserError(`cannot read the order file: ${messageOf(error)}`, { file, cure });
  }
  const parsed = schema.safeParse(content);
  if (parsed.success) return parsed.data;
  const [{ path, message }] = parsed.error.issues;
  throw new UserError(`not an order file (${path.join('.') || 'top level'}: ${message})`, { file, cure });
}
