// Shows how far long work is: a bar on a terminal, plain lines elsewhere.
import { SingleBar } from 'cli-progress';
import { formatDuration } from '../report/duration.js';
import { inform } from './streams.js';

/** A log gets a line for each tenth, and one now and then in between. */
const QUIET_MS = 30_000;

/** A stage that says how far it is gets a line in a log this often. */
const STAGE_MS = 3000;

export interface Progress {
  /** Says what is being waited for, before anything can be counted. */
  stage(stage: string, progress?: string): void;
  /** Makes a printer of lines keep clear of the bar. */
  around(print: (message: string) => void): (message: string) => void;
  update(done: number, total: number): void;
  stop(): void;
}

/** `unit` names what is counted. */
export function showProgress(unit = 'mutants'): Progress {
  const isTerminal = process.stderr.isTTY && process.env.TERM !== 'dumb';
  const bar = isTerminal
    ? new SingleBar({ format: '[{bar}] {text}', barsize: 24, linewrap: true, clearOnComplete: true })
    : undefined;
  let started = 0;
  let last = { at: 0, tenth: 0 };
  const stagesAt = new Map<string, number>();
  const erase = (): void => void (bar && process.stderr.write('\r\x1b[K'));
  return {
    stage(stage, progress) {
      const text = `${stage[0].toUpperCase()}${stage.slice(1)}${progress ? `: ${progress}` : '…'}`;
      erase();
      if (bar) return void process.stderr.write(text.slice(0, (process.stderr.columns || 80) - 1));
      if (performance.now() - (stagesAt.get(stage) ?? -Infinity) < STAGE_MS) return;
      stagesAt.set(stage, performance.now());
      inform(text);
    },
    around: (print) => (message) => (erase(), print(message)),
    update(done, total) {
      const now = performance.now();
      if (done === 0) erase();
      if (done === 0) started = last.at = now;
      const isUnderway = done > 0 && done < total;
      const left = isUnderway ? `, about ${formatDuration(((now - started) / done) * (total - done))} left` : '';
      const text = `${done} of ${total} ${unit}${left}`;
      const tenth = Math.floor((10 * done) / total);
      if (bar && done === 0) bar.start(total, 0, { text });
      else if (bar) bar.update(done, { text });
      else if (done === 0 || tenth > last.tenth || now - last.at > QUIET_MS) {
        inform(text);
        last = { at: now, tenth };
      }
    },
    stop: () => (bar?.stop(), erase()),
  };
}
