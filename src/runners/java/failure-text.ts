// Words for a relation that fails on the unmutated subject.
import { HEAP_MB, FIRST_LIMIT_MS, type Result } from './worker.js';

const FOREIGN_FRAME =
  /^\s*(at (org\.junit\.|junit\.|morphrank\.worker\.|java\.base\/(java\.lang\.(reflect\.|Thread)|jdk\.internal\.|java\.util\.(stream\.|\w+[.$].*forEach)))|\.\.\. \d+ more)/;
const MOST_LINES = 16;

function messageOf({ outcome, ended, trace }: Result): string {
  if (ended === 'exit' && !trace) return 'It called System.exit.';
  if (ended === 'death') return 'The JVM ended.';
  if (!trace) return outcome === 'timeout' ? `It did not end within ${FIRST_LIMIT_MS / 1000} s.` : `It ${outcome}.`;
  return trace.split(/\r?\n\s+at /)[0].trim();
}

/** `text` is indented, and has the user's part of the stack trace. */
export function describeFailure(result: Result): { message: string; text: string } {
  const message = messageOf(result);
  const lines = (result.trace ?? '').split(/\r?\n/).filter((line) => line.trim() && !FOREIGN_FRAME.test(line));
  const shown = [...(result.trace && result.ended !== 'death' ? [] : [message]), ...lines.slice(0, MOST_LINES)];
  if (result.ended === 'memory')
    shown.push(`A campaign gives it ${HEAP_MB} MB, unless Surefire's argLine has an -Xmx.`);
  return { message, text: shown.map((line) => `  ${line.replace(/^\t/, '  ')}`).join('\n') };
}
