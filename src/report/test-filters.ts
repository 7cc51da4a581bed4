// An order's Java tests, as the filters that Maven Surefire and Gradle take.
//
// A filter is used both pasted and through `$(...)`, and no quoting survives both. So nothing is quoted: a character
// that a shell or the build tool would read as syntax, such as the `$` of a nested class, becomes a wildcard.
import type { TestName } from '../model/campaign.js';
import { UserError } from '../model/user-error.js';

const SYNTAX = /[^\p{L}\p{N}_.]/gu;
/** The tests of these engines are no methods, so a filter can select only their class. */
const WITHOUT_METHODS = /\[engine:(kotest|cucumber|spek2?|scalatest)\]/;

/** One argument for `mvn test`, such as `-Dtest=p.T#a,p.T#b`. It selects tests and does not order them. */
export function surefireFilter(tests: TestName[]): string {
  return `-Dtest=${patterns(tests, '#', '?').join(',')}`;
}

/** Arguments for `gradle test`, such as `--tests=p.T.a --tests=p.T.b`. They select tests and do not order them. */
export function gradleFilter(tests: TestName[]): string {
  return patterns(tests, '.', '*')
    .map((pattern) => `--tests=${pattern}`)
    .join(' ');
}

function patterns(tests: TestName[], separator: string, wildcard: string): string[] {
  if (tests.length === 0) {
    throw new UserError('no Java test is left to select, and an empty filter would run them all', {
      cure: 'Prioritize a campaign imported from PIT, Major or µJava, with a --top or --budget that keeps a relation.',
    });
  }
  const all = tests.flatMap(({ name, className, method }) => {
    if (className === null && method === null) {
      throw new UserError(`"${name}" names no Java class or method, so no filter can select it`, {
        cure: 'Import a report that names its tests, or leave out --format.',
      });
    }
    const classPattern = className?.replace(SYNTAX, wildcard) ?? '*';
    if (method === null || (className !== null && WITHOUT_METHODS.test(name))) return [classPattern];
    const pattern = `${classPattern}${separator}${method.replace(SYNTAX, wildcard)}`;
    // JUnit 4 calls the runs of a parameterized test `m[label]`, and some runners match on that name alone.
    return name.includes(`${method}[`) ? [pattern, `${pattern}[*]`] : [pattern];
  });
  return [...new Set(all)];
}
