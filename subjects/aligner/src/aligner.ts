// A seed-and-extend aligner of short DNA reads.
import { extend, type Alignment, type Operation } from './extend.js';
import { parseFasta, parseFastq, type Contig, type Read } from './formats.js';
import { buildIndex, findCandidates, MAX_GAP, type SeedIndex } from './seeds.js';

export interface Mapping {
  read: string;
  contig: string;
  /** The leftmost reference position, from 0. */
  position: number;
  strand: '+' | '-';
  /** Along the forward strand, such as `30=1X12=2D20=`. */
  cigar: string;
  /** From 0, when another place fits as well, to 60. */
  confidence: number;
}

export interface Result {
  mapped: Mapping[];
  /** The names of the other reads. */
  unmapped: string[];
  /** For each contig, how many read bases lie on each of its positions. */
  coverage: Record<string, number[]>;
}

interface Placement extends Alignment {
  contig: number;
  strand: '+' | '-';
}

/** About one sure mismatch in twelve bases. */
const MAX_PENALTY_PER_BASE = 0.5;
const MAX_CONFIDENCE = 60;
const CONFIDENCE_PER_PENALTY = 4;
const COMPLEMENT: Record<string, string> = { A: 'T', C: 'G', G: 'C', T: 'A', N: 'N' };

/** Maps each read, end to end, to its cheapest place on either strand. Among equals, the first in the reference wins. */
export function align(fasta: string, fastq: string): Result {
  const contigs = parseFasta(fasta);
  const index = buildIndex(contigs);
  const depths = contigs.map(({ bases }) => new Array<number>(bases.length).fill(0));
  const mapped: Mapping[] = [];
  const unmapped: string[] = [];

  for (const read of parseFastq(fastq)) {
    const [best, ...others] = placementsOf(read, contigs, index);
    if (!best || best.penalty > MAX_PENALTY_PER_BASE * read.bases.length) {
      unmapped.push(read.name);
      continue;
    }
    addCoverage(depths[best.contig], best);
    mapped.push({
      read: read.name,
      contig: contigs[best.contig].name,
      position: best.start,
      strand: best.strand,
      cigar: cigarOf(best.operations),
      confidence: confidenceIn(best, others),
    });
  }
  return { mapped, unmapped, coverage: Object.fromEntries(contigs.map(({ name }, i) => [name, depths[i]])) };
}

/** Best first. */
function placementsOf(read: Read, contigs: Contig[], index: SeedIndex): Placement[] {
  const placements: Placement[] = [];
  for (const strand of ['+', '-'] as const) {
    const oriented = strand === '+' ? read : reverseComplement(read);
    for (const { contig, firstDiagonal, lastDiagonal } of findCandidates(index, oriented.bases)) {
      const alignment = extend(oriented, contigs[contig].bases, firstDiagonal - MAX_GAP, lastDiagonal + MAX_GAP);
      if (alignment) placements.push({ ...alignment, contig, strand });
    }
  }
  return placements.sort((a, b) => a.penalty - b.penalty || a.contig - b.contig || a.start - b.start);
}

function reverseComplement({ name, bases, qualities }: Read): Read {
  let reversed = '';
  for (let i = bases.length - 1; i >= 0; i--) reversed += COMPLEMENT[bases[i]];
  return { name, bases: reversed, qualities: qualities.toReversed() };
}

/** Grows with the lead over the next best place. Two bands can overlap and find one place twice. */
function confidenceIn(best: Placement, others: Placement[]): number {
  const rival = others.find(({ contig, start }) => contig !== best.contig || start !== best.start);
  if (!rival) return MAX_CONFIDENCE;
  return Math.min(MAX_CONFIDENCE, CONFIDENCE_PER_PENALTY * (rival.penalty - best.penalty));
}

function addCoverage(depth: number[], { start, operations }: Alignment): void {
  let position = start;
  for (const operation of operations) {
    if (operation === 'I') continue;
    if (operation !== 'D') depth[position]++;
    position++;
  }
}

function cigarOf(operations: Operation[]): string {
  let cigar = '';
  let length = 0;
  operations.forEach((operation, i) => {
    length++;
    if (operation === operations[i + 1]) return;
    cigar += `${length}${operation}`;
    length = 0;
  });
  return cigar;
}
