// The formats that hold coverage or timings.
import type { Found } from '../find-files.js';
import type { Reading } from '../input/text.js';
import type { Kind } from '../recognize.js';
import { readIstanbul } from './istanbul.js';
import { readJacoco } from './jacoco.js';
import { readLcov } from './lcov.js';
import { readMajorCoverage } from './major-coverage.js';
import type { Measure } from './measure.js';
import { readPitCoverage } from './pit-coverage.js';
import { readJunit, readTimesTable } from './timings.js';

export interface Source {
  kind: Kind;
  title: string;
  /** Where the format gives only a stand-in. */
  caveats?: { statement?: string; branch?: string };
  read(file: string, reading: Reading, given: Found[]): Promise<Measure[]>;
}

/** The finest first: the items of two formats cannot be compared, so only one is taken. */
export const SOURCES: Source[] = [
  { kind: 'istanbul', title: 'Istanbul', read: readIstanbul },
  { kind: 'lcov', title: 'LCOV', read: readLcov, caveats: { statement: 'LCOV gives lines, not statements.' } },
  {
    kind: 'jacoco',
    title: 'JaCoCo',
    read: readJacoco,
    caveats: {
      statement: 'JaCoCo gives lines, not statements.',
      branch:
        'JaCoCo gives only branch counts for each line, not which branches ran, so what relations cover together is a lower bound.',
    },
  },
  {
    kind: 'pit-coverage',
    title: "PIT's linecoverage.xml",
    read: readPitCoverage,
    caveats: { statement: "PIT's linecoverage.xml gives only basic blocks: no lines, statements or branches." },
  },
  {
    kind: 'major-pairs',
    title: "Major's coverage map",
    read: readMajorCoverage,
    caveats: { statement: "Major's coverage map gives only the mutants that a test reaches, not statements." },
  },
  { kind: 'times', title: 'a table', read: readTimesTable },
  { kind: 'junit', title: 'JUnit XML', read: readJunit },
];

export function holdsMeasures({ kind }: Found): boolean {
  return SOURCES.some((source) => source.kind === kind);
}
