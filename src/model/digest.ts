import { createHash } from 'node:crypto';

/** A 64-bit name for JSON-like content, in hexadecimal. Stored mutant keys depend on it, so it never changes. */
export function digest(...parts: unknown[]): string {
  return createHash('sha256').update(JSON.stringify(parts)).digest('hex').slice(0, 16);
}
