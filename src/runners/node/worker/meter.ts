// Reads and resets what instrumented modules report.
import { PROBE } from '../../../model/source-mutant.js';
import { addMarks, noMarks, setMark } from '../marks.js';
import type { CounterLayout, Marks, PassJob } from '../protocol.js';
import type { Meters } from './loader.js';

type Counters = Record<string, { s: Record<number, number>; b: Record<number, number[]> } | undefined>;

export class Meter implements Meters {
  readonly probes: Uint8Array;
  readonly coverage: { __coverage__?: Counters } = {};
  private readonly layouts: CounterLayout[];
  private readonly size: number;

  constructor({ probes = 0, counters = [] }: NonNullable<PassJob['metered']>) {
    this.probes = new Uint8Array(probes);
    this.layouts = counters;
    this.size = probes + counters.flatMap((file) => [file.statements, ...file.branches]).reduce((a, b) => a + b, 0);
  }

  /** Moves what was reported since the last call into `marks`. */
  drain(marks?: Marks): Marks | undefined {
    const mark = (kind: keyof Marks, index: number): void =>
      setMark((marks ??= { reached: noMarks(this.size), strong: noMarks(this.probes.length) })[kind], index);
    for (let i = 0; i < this.probes.length; i++) {
      if (this.probes[i] !== PROBE.unreached) mark('reached', i);
      if (this.probes[i] === PROBE.differs) mark('strong', i);
    }
    this.probes.fill(PROBE.unreached);
    let index = 0;
    const take = (counts: Record<number, number> | undefined, length: number): void => {
      for (let i = 0; counts && i < length; i++) {
        if (counts[i] > 0) mark('reached', index + i);
        counts[i] = 0;
      }
      index += length;
    };
    for (const { path, statements, branches } of this.layouts) {
      const counters = this.coverage.__coverage__?.[path];
      take(counters?.s, statements);
      branches.forEach((arms, point) => take(counters?.b[point], arms));
    }
    return marks;
  }
}

export function joinMarks(a: Marks | undefined, b: Marks | undefined): Marks | undefined {
  return a && b ? { reached: addMarks(a.reached, b.reached), strong: addMarks(a.strong, b.strong) } : (a ?? b);
}
