// Simulated reads of the real genomes in BBMap's jar.
import { readFileSync } from 'node:fs';
import type { Random } from 'morphrank';
import { reverseComplement, type Sample } from '../aligner/sequencing.js';
import type { Read } from '../aligner/src/formats.js';

type Genome = 'lambda' | 'sars-cov-2';

const READS = 300;
const PARALOGUE = { length: 4000, basesPerDifference: 20 };

function basesOf(genome: Genome): string {
  const fasta = readFileSync(new URL(`target/genomes/${genome}.fa`, import.meta.url), 'utf8');
  return fasta.replace(/^>.*|\s/gm, '');
}

const otherBase = (base: string, random: Random) => random.pick('ACGT'.replace(base, ''));

/** Of fair quality, falling along the read, with errors as frequent as it says. */
function sequence(name: string, fragment: string, random: Random): Read {
  const top = random.int(25, 38);
  const qualities = [...fragment].map((_, i) => Math.round(top * (1 - (random.float(0.1, 0.5) * i) / fragment.length)));
  const bases = fragment.replace(/./g, (base, i: number) =>
    random.bool(10 ** (-qualities[i] / 10)) ? otherBase(base, random) : base,
  );
  return { name, bases, qualities };
}

/** What sets the sequenced strain apart: some substitutions, and now and then an insertion or a deletion. */
function varied(fragment: string, random: Random): string {
  const rate = random.pick([0, 0.01, 0.03]);
  const bases = fragment.replace(/./g, (base) => (random.bool(rate) ? otherBase(base, random) : base));
  if (!random.bool(0.3)) return bases;
  const [at, size] = [random.int(30, bases.length - 40), random.int(1, 8)];
  const inserted = Array.from({ length: size }, () => random.pick('ACGT')).join('');
  return bases.slice(0, at) + (random.bool() ? inserted + bases.slice(at) : bases.slice(at + size));
}

/**
 * One sequencing run, of which a tenth is contamination by the other genome. Neither genome has a long repeat, so the
 * reference gains a diverged copy of a part of it: without one, BBMap never has to choose between two places.
 */
export function sequencingRun(name: Genome, contaminant: Genome, random: Random): Sample[] {
  const [bases, foreign] = [basesOf(name), basesOf(contaminant)];
  const piece = (of: string, length: number) => of.slice(random.int(0, of.length - length)).slice(0, length);
  const paralogue = piece(bases, PARALOGUE.length).replace(/./g, (base, i: number) =>
    i % PARALOGUE.basesPerDifference === 0 ? otherBase(base, random) : base,
  );
  const reads = Array.from({ length: READS }, (_, i) => {
    const origin = random.bool(0.1) ? foreign : random.bool(0.15) ? paralogue : bases;
    const fragment = varied(piece(origin, random.pick([75, 100, 150])), random);
    return sequence(`read${i + 1}`, random.bool() ? fragment : reverseComplement(fragment), random);
  });
  const genome = [
    { name, bases },
    { name: 'paralogue', bases: paralogue },
  ];
  return [{ genome, reads }];
}
