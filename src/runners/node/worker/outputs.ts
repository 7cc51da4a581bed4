// Executes source inputs by themselves, to show what a mutant does to their outputs.
import { ANY_STEPS, firstClockBudget } from '../limits.js';
import type { Output, OutputsJob } from '../protocol.js';
import { sizeOf } from '../values/packed-format.js';
import { show } from '../values/show.js';
import { unpack } from '../values/unpack.js';
import { Executions, resultKeyOf, type Result } from './execution.js';
import { wordError } from './failure.js';
import { guarded } from './guard.js';
import { beginStretch } from './journal.js';
import type { Subject } from './subject.js';

export async function outputsOf(
  subject: Subject,
  { set, position: only, limits, budget = ANY_STEPS, allowedMs }: OutputsJob,
): Promise<Output[]> {
  const inputs = await subject.begin(set, undefined);
  const outputs: Output[] = [];
  for (const position of only === undefined ? inputs.keys() : [only]) {
    const input = inputs[position];
    beginStretch({ allowedMs: allowedMs ?? firstClockBudget(limits), position });
    const { instance } = subject;
    const { ending, steps } = await guarded(budget, () => new Executions(subject).start(instance, input, budget));
    const failed = 'error' in ending && { threw: true, value: ending.error, packed: input, steps };
    const result: Result =
      'value' in ending ? ending.value : failed || { halt: (ending as { halt: never }).halt, steps };
    const text = result.halt ? `no output: ${result.halt.message}` : result.threw && `threw ${wordError(result.value)}`;
    const shown = (): Output['shown'] => ({
      input: show(unpack(input, instance.state)),
      output: text ? { value: text, text } : show(!result.halt && result.value),
    });
    outputs.push({
      size: sizeOf(input),
      resultKey: resultKeyOf(result),
      steps: result.steps,
      shown: only === undefined ? undefined : shown(),
    });
  }
  await subject.end();
  return outputs;
}
