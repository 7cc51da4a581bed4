// Where in the code each relation catches faults: all that the `change` strategy needs. Relations go by their numbers.

/** The mutants that start on one line. Where a report has no lines, those of one function or file. */
export interface Site {
  /** 0 when it is not known. */
  line: number;
  /** The enclosing function; empty when there is none, or it is not known. */
  method: string;
  /** Those that count, killed or not. */
  mutants: number;
  /** The killers of each one that is killed. */
  kills: number[][];
  /** The relations that execute any of the mutants. Null when all may. */
  reach: number[] | null;
}

/** Lines that the same relations execute, by their statement coverage. */
export type CoveredRun = [first: number, last: number, relations: number[]];

/** The lists rise by line. */
export interface FileFaults {
  sites: Site[];
  covered: CoveredRun[];
  /** A mark for each line of the text that was mutated, if the campaign kept it. Its commit is then not needed. */
  marks?: string[];
}

export interface MappedFile {
  /** As the campaign names it: a path from `folder`, or the end of a path. A class has slashes and no extension. */
  file: string;
  /** Whose lines these are. */
  revision: string;
  /** The subject's folder within its git repository, when known. */
  folder?: string;
  /** Its lines are those of a tool's own reprint of the source. */
  reprinted?: boolean;
  /** Done on demand, since a change touches few files. */
  read(): FileFaults;
}

export interface FaultMap {
  relations: string[];
  files: MappedFile[];
}
