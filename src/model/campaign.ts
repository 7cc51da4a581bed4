// The records that engines and importers produce, the store keeps and the analysis reads.
import type { Outcome } from './outcome.js';

/** Which of an engine's mutants a campaign holds. A `coverage` campaign holds none: only times and coverage. */
export type Scope = 'full' | 'sample' | 'since' | 'coverage';

/** One subject, revision, engine and source set. */
export interface Campaign {
  id: number;
  subject: string;
  engine: string;
  sources: string;
  revision: string;
  /** `run`, or the format of the report that was imported. */
  origin: string;
  /** ISO 8601, UTC. */
  createdAt: string;
  scope: Scope;
  /** False for a first-killer or status-only report, and for an unfinished run. */
  complete: boolean;
  /** Why the campaign is incomplete and what would complete it, in sentences. */
  incompleteReason: string | null;
}

/** A campaign with its counts, before any filter. */
export interface CampaignSummary extends Campaign {
  mutants: number;
  relations: number;
  /** The number of `violated` and `failed` cells. */
  kills: number;
  cells: Record<Outcome, number>;
}

/** What a run knows of its campaign beyond the cells. */
export interface RunFacts {
  /** What `check` spends before its first relation. */
  startupMs: number;
  /** Hashes of the code under test, and of what the relations share. */
  signatures: { subject: string; harness: string };
  /** The subject's folder within its git repository, such as `packages/a/`. Empty at the top; left out outside git. */
  folder?: string;
  /** Set when `--sample` or `--covered` left out mutants that no relation reaches: how many, and how many were left to draw from. */
  pool?: { unreached: number; reached: number };
}

/** What a run knows of a relation beyond its cells. Null where it is not known. */
export interface RelationFacts {
  /** Of all that its cells depend on, apart from the mutant. */
  fingerprint: string | null;
  /** Of its own code, without its name. */
  signature: string | null;
  /** How far repeated timings lay apart. */
  scatterMs: number | null;
}

/** A test of an imported report that stands for a relation. */
export interface TestName {
  /** As the report spells it. */
  name: string;
  /** The binary class name, such as `p.Outer$Inner`. */
  className: string | null;
  /** The bare method name. Null when the test is a whole class. */
  method: string | null;
}

/** A column of a kill matrix. */
export interface RelationRecord {
  name: string;
  /** Its time on the unmutated subject, when known. */
  timeMs: number | null;
  /** Empty for a relation of a suite. */
  tests: TestName[];
}

/**
 * What a report says of a mutant as a whole, beyond its cells. `killed` and `survived` serve reports that name no test;
 * `timeout` and `crashed` those that lost the verdicts of single tests.
 */
export type MutantStatus =
  'killed' | 'survived' | 'uncovered' | 'timeout' | 'crashed' | 'nonviable' | 'equivalent' | 'not-run';

/** A change to the subject. What the engine does not tell is left out. */
export interface Mutant {
  /** Made from content, so it survives lines moving. Unique in a campaign. */
  key: string;
  /** The report's own name for the mutant, such as `AOIS_3`. */
  label?: string;
  /** With forward slashes; relative to the suite, or to the Java source root. */
  file?: string;
  className?: string;
  /** The enclosing function or Java method, without parameter types. */
  method?: string;
  /** Lines and columns count from 1; the end is exclusive. */
  line?: number;
  column?: number;
  endLine?: number;
  endColumn?: number;
  operator?: string;
  original?: string;
  replacement?: string;
  /** For engines that describe a change in words or bytecode terms. */
  description?: string;
}

/** A row of a kill matrix. */
export interface MutantRow extends Mutant {
  /** One letter a relation, in the campaign's order of relations. */
  outcomes: string;
  status?: MutantStatus;
  /** Whether any execution's output differed from the original's. Left out when outputs were not seen. */
  changed?: boolean;
}

/** A campaign's kill matrix. */
export interface Matrix {
  campaign: Campaign;
  relations: RelationRecord[];
  mutants: MutantRow[];
}

/** `differential` items are statements that some executions of one check run and others do not. */
export type CoverageKind = 'statement' | 'branch' | 'differential';

/** What each relation covers. Items are opaque names, equal for equal places within one campaign. */
export interface Coverage {
  kind: CoverageKind;
  /** Says where the items are only a stand-in, such as blocks for statements. */
  caveat: string | null;
  /** By relation name. A relation that is absent was not measured. */
  items: Map<string, string[]>;
}
