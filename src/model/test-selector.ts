import type { TestName } from './campaign.js';

/** `class#method`, `class` for a whole class, or `#method` where the report names no class. */
export function testSelector({ name, className, method }: TestName): string {
  return method === null ? (className ?? name) : `${className ?? ''}#${method}`;
}
