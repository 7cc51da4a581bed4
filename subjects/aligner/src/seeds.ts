// Seeding: short exact matches point to the few places where a read may belong.
import type { Contig } from './formats.js';

/** The places of each k-mer in the reference, keyed by its bases at two bits each. */
export type SeedIndex = Map<number, { contig: number; position: number }[]>;

/** A diagonal is a reference position minus a read position, so a gap moves an alignment to another diagonal. */
export interface Candidate {
  contig: number;
  firstDiagonal: number;
  lastDiagonal: number;
  seeds: number;
}

const K = 11;
const KMER_MASK = (1 << (2 * K)) - 1;
/** A k-mer with more places than this is low-complexity sequence, and says little. */
const MAX_PLACES = 16;
/** One seed alone is often chance. */
const MIN_SEEDS = 2;
/** Seeds this many diagonals apart may still belong to one alignment. */
export const MAX_GAP = 6;

export function buildIndex(contigs: Contig[]): SeedIndex {
  const index: SeedIndex = new Map();
  contigs.forEach(({ bases }, contig) => {
    forEachKmer(bases, (kmer, position) => {
      const places = index.get(kmer);
      if (places) places.push({ contig, position });
      else index.set(kmer, [{ contig, position }]);
    });
  });
  return index;
}

/** Groups the seeds of a read by neighbouring diagonals. */
export function findCandidates(index: SeedIndex, bases: string): Candidate[] {
  const hits: { contig: number; diagonal: number }[] = [];
  forEachKmer(bases, (kmer, offset) => {
    const places = index.get(kmer);
    if (!places || places.length > MAX_PLACES) return;
    for (const { contig, position } of places) hits.push({ contig, diagonal: position - offset });
  });
  hits.sort((a, b) => a.contig - b.contig || a.diagonal - b.diagonal);

  const candidates: Candidate[] = [];
  for (const { contig, diagonal } of hits) {
    const last = candidates.at(-1);
    if (last?.contig === contig && diagonal - last.lastDiagonal <= MAX_GAP) {
      last.lastDiagonal = diagonal;
      last.seeds++;
    } else {
      candidates.push({ contig, firstDiagonal: diagonal, lastDiagonal: diagonal, seeds: 1 });
    }
  }
  return candidates.filter(({ seeds }) => seeds >= MIN_SEEDS);
}

/** Leaves out the k-mers that hold an N. */
function forEachKmer(bases: string, visit: (kmer: number, start: number) => void): void {
  let kmer = 0;
  let known = 0;
  for (let i = 0; i < bases.length; i++) {
    const code = 'ACGT'.indexOf(bases[i]);
    if (code < 0) {
      known = 0;
    } else {
      kmer = ((kmer << 2) | code) & KMER_MASK;
      if (++known >= K) visit(kmer, i - K + 1);
    }
  }
}
