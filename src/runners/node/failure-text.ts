// Tells the user which check did not hold, what it executed, and how to see it again.
import type { Outcome } from '../../model/outcome.js';
import { shellWord } from '../../system/shell-words.js';
import type { OpenSuite } from './open-suite.js';
import type { Failure } from './protocol.js';
import { usersStack } from './users-stack.js';
import type { WorkerDeath } from './worker-process.js';

export interface FailedCheck extends Failure {
  relation: string;
  set: string;
  outcome: Outcome;
}

const VERBS: Partial<Record<Outcome, string>> = { violated: 'is violated', crashed: 'crashes', timeout: 'times out' };

const indent = (text: string, by: string): string => text.trimEnd().replaceAll('\n', `\n${by}`);

export function failureOfDeath(death: WorkerDeath, relation: string, set: string): FailedCheck {
  const outcome = death.reason === 'timeout' ? 'timeout' : 'crashed';
  const message = `${death.message}; \`timeoutMs\` and \`memoryMb\` in the suite's \`limits\` allow more`;
  return { relation, set, outcome, position: death.entry?.position ?? 0, message, executions: [], omitted: 0 };
}

export function replayCommand({ file, context }: OpenSuite, { relation, set, position }: FailedCheck): string {
  const words = [file, '--relation', relation, '--sources', set, '--input', String(position + 1)];
  if (context.seed !== undefined) words.push('--seed', String(context.seed));
  return `npx morphrank check ${words.map(shellWord).join(' ')}`;
}

export function failureText(suite: OpenSuite, failure: FailedCheck): string {
  const { relation, set, outcome, position, message, stack, executions, omitted } = failure;
  return [
    `"${relation}" ${VERBS[outcome]} on input ${position + 1} of source set "${set}"`,
    `  ${indent(message, '  ')}`,
    ...usersStack(stack, suite.project.program),
    ...(omitted > 0 ? [`  ${omitted} earlier ${omitted === 1 ? 'execution is' : 'executions are'} not shown`] : []),
    ...executions.flatMap(({ input, result }, i) => [
      `  execution ${omitted + i + 1}`,
      `    input:  ${indent(input, ' '.repeat(12))}`,
      `    output: ${indent(result, ' '.repeat(12))}`,
    ]),
    `  Replay it with: ${replayCommand(suite, failure)}`,
  ].join('\n');
}
