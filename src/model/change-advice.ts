// What the `change` strategy has to say beside its order.

/** Places are written as `file:line` or `file:first-last`, with today's names and lines. */
export interface ChangeAdvice {
  /** The changed code that a campaign knows the file of. */
  places: string[];
  /** Why the first relation is first, in a sentence. */
  reason: string;
  /** Relations that were themselves edited. They run first, and beside `top`. */
  edited: string[];
  /** Changed code that no relation executes. */
  unreached: string[];
  /** Changed code that is executed, and where no relation catches any mutant. */
  unguarded: string[];
  /** Changed source files that no campaign knows. */
  unknown: string[];
}
