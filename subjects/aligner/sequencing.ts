// Simulated genomes and reads, and their files. Nothing here calls the aligner, whose code gets mutated.
import type { Random } from 'morphrank';
import type { Contig, Read } from './src/formats.js';

export interface Sample {
  genome: Contig[];
  reads: Read[];
}

const COMPLEMENT: Record<string, string> = { A: 'T', C: 'G', G: 'C', T: 'A', N: 'N' };

/** Three sequencing runs of one random genome, which has the given share of G and C. */
export function sequenceGenome(random: Random, gcContent: number): Sample[] {
  const dna = (length: number) =>
    Array.from({ length }, () => random.pick(random.bool(gcContent) ? 'GC' : 'AT')).join('');
  const diverged = (bases: string) => bases.replace(/./g, (base) => (random.bool(0.03) ? dna(1) : base));
  // What makes real genomes hard: exact, diverged and inverted repeats, a microsatellite, and a gap in the assembly.
  const repeat = dna(150);
  const genome = [
    {
      name: 'chromosome',
      bases: [repeat, diverged(repeat), 'CA'.repeat(25), 'N'.repeat(12), ''].map((part) => dna(300) + part).join(''),
    },
    { name: 'plasmid', bases: dna(200) + repeat + dna(200) + reverseComplement(diverged(repeat)) + dna(100) },
  ];
  return [50, 75, 100].map((length) => ({
    genome,
    reads: Array.from({ length: 20 }, (_, i) => {
      const { bases } = random.pick(genome);
      const start = random.int(0, bases.length - length);
      // Some reads come from a contaminant.
      let fragment = random.bool(0.1) ? dna(length) : bases.slice(start, start + length);
      if (random.bool(0.25)) {
        const [at, size] = [random.int(10, length - 10), random.int(1, 4)];
        fragment = fragment.slice(0, at) + (random.bool() ? dna(size) + fragment.slice(at) : fragment.slice(at + size));
      }
      return sequence(`read${i + 1}`, random.bool() ? fragment : reverseComplement(fragment), random);
    }),
  }));
}

/** Quality falls along a read, and errors are as frequent as it says. One read in seven is poor throughout. */
function sequence(name: string, fragment: string, random: Random): Read {
  const top = random.bool(1 / 7) ? 16 : 40;
  const qualities = [...fragment].map((_, i) => Math.round(top * (1 - (random.float(0.2, 0.8) * i) / fragment.length)));
  const bases = fragment.replace(/./g, (base, i: number) =>
    random.bool(10 ** (-qualities[i] / 10)) ? random.pick('ACGTN'.replace(base, '')) : base,
  );
  return { name, bases, qualities };
}

export function reverseComplement(bases: string): string {
  return [...bases].reduce((reversed, base) => COMPLEMENT[base] + reversed, '');
}

export function toFasta(genome: Contig[]): string {
  return genome.map(({ name, bases }) => `>${name} simulated\n${bases.replace(/.{1,70}/g, '$&\n')}`).join('');
}

export function toFastq(reads: Read[]): string {
  const scores = (qualities: number[]) => String.fromCharCode(...qualities.map((quality) => quality + 33));
  return reads.map(({ name, bases, qualities }) => `@${name}\n${bases}\n+\n${scores(qualities)}\n`).join('');
}
