// Eight relations of a read aligner. They work on records, and `subject` turns those into the files that it reads.
import assert from 'node:assert/strict';
import { assertClose, assertSameMembers, defineSuite } from 'morphrank';
import { reverseComplement, sequenceGenome, toFasta, toFastq, type Sample } from './sequencing.js';
import { align, type Mapping, type Result } from './src/aligner.js';
import type { Read } from './src/formats.js';

export default defineSuite({
  name: 'aligner',
  mutate: ['src/**/*.ts'],
  subject: ({ genome, reads }: Sample) => align(toFasta(genome), toFastq(reads)),
  sources: {
    test1: (random) => sequenceGenome(random, 0.5),
    test2: (random) => sequenceGenome(random, 0.35),
  },
  relations: {
    'duplicating the reads doubles the coverage': async ({ input, run }) => {
      const copies = input.reads.map((read) => ({ ...read, name: `${read.name}-copy` }));
      const once = await run(input);
      const twice = await run({ ...input, reads: [...input.reads, ...copies] });
      assertClose(twice.coverage, summedCoverage(once, once));
    },

    'the mapped reads alone all map again': async ({ input, run, assume }) => {
      const names = (await run(input)).mapped.map(({ read }) => read);
      assume(names.length > 0);
      const again = await run({ ...input, reads: input.reads.filter(({ name }) => names.includes(name)) });
      assertSameMembers(
        again.mapped.map(({ read }) => read),
        names,
      );
    },

    // Compares places only: the CIGAR string loses its mismatches, and the confidence may grow.
    'correcting mismatches keeps the mapping': async ({ input, run, assume }) => {
      const { mapped } = await run(input);
      assume(mapped.length > 0);
      const reads = mapped.map((mapping) =>
        editAlignedBases(input, mapping, (base, referenceBase) => ({ ...base, base: referenceBase })),
      );
      assertSameMembers((await run({ ...input, reads })).mapped.map(placeOf), mapped.map(placeOf));
    },

    'shuffling the reads keeps the mapping': async ({ input, run, random }) => {
      const shuffled = await run({ ...input, reads: random.shuffle(input.reads) });
      assertSameMembers(shuffled.mapped, (await run(input)).mapped);
    },

    // Narrowed to bases that agree with the reference: a surer mismatch rightly counts against its mapping.
    'raising the quality of mapped reads keeps the mapping': async ({ input, run, random, assume }) => {
      const { mapped } = await run(input);
      assume(mapped.length > 0);
      const rise = random.int(5, 20);
      const reads = mapped.map((mapping) =>
        editAlignedBases(input, mapping, ({ base, quality }, referenceBase) => ({
          base,
          quality: base === referenceBase ? quality + rise : quality,
        })),
      );
      assertSameMembers((await run({ ...input, reads })).mapped.map(placeOf), mapped.map(placeOf));
    },

    // One half has half the coverage only on average. The exact form is that the two halves add up to the whole.
    'halving the reads splits the coverage': async ({ input, run, random }) => {
      const removed = random.sample(input.reads, input.reads.length >> 1);
      const kept = input.reads.filter((read) => !removed.includes(read));
      const halves = summedCoverage(await run({ ...input, reads: kept }), await run({ ...input, reads: removed }));
      assertClose(halves, (await run(input)).coverage);
    },

    'reverse-complementing the reads keeps their positions': async ({ input, run }) => {
      const flipped = await run({ ...input, reads: input.reads.map(flip) });
      const positions = ({ mapped }: Result) =>
        mapped.map(({ read, contig, position }) => ({ read, contig, position }));
      assertSameMembers(positions(flipped), positions(await run(input)));
    },

    'the unmapped reads alone still do not map': async ({ input, run, assume }) => {
      const { unmapped } = await run(input);
      assume(unmapped.length > 0);
      const again = await run({ ...input, reads: input.reads.filter(({ name }) => unmapped.includes(name)) });
      assert.deepEqual(again.mapped, []);
    },
  },
});

function placeOf({ read, contig, position, strand }: Mapping) {
  return { read, contig, position, strand };
}

function summedCoverage(a: Result, b: Result): Result['coverage'] {
  return Object.fromEntries(
    Object.entries(a.coverage).map(([contig, depths]) => [contig, depths.map((n, i) => n + b.coverage[contig][i])]),
  );
}

function flip({ name, bases, qualities }: Read): Read {
  return { name, bases: reverseComplement(bases), qualities: qualities.toReversed() };
}

interface Call {
  base: string;
  quality: number;
}

/** The read of a mapping, with `edit` applied to each base that the mapping sets against a base of the reference. */
function editAlignedBases(sample: Sample, mapping: Mapping, edit: (call: Call, referenceBase: string) => Call): Read {
  const original = sample.reads.find(({ name }) => name === mapping.read);
  const contig = sample.genome.find(({ name }) => name === mapping.contig);
  assert.ok(original && contig, `the input has no ${mapping.read} or no ${mapping.contig}`);
  const orient = (read: Read) => (mapping.strand === '-' ? flip(read) : read);

  const { name, bases, qualities } = orient(original);
  const calls = qualities.map((quality, i) => ({ base: bases[i], quality }));
  let offset = 0;
  let position = mapping.position;
  for (const [, length, operation] of mapping.cigar.matchAll(/(\d+)([=XID])/g)) {
    for (let i = 0; i < Number(length); i++) {
      const referenceBase = contig.bases[position];
      if ('=X'.includes(operation) && calls[offset] && referenceBase)
        calls[offset] = edit(calls[offset], referenceBase);
      if (operation !== 'D') offset++;
      if (operation !== 'I') position++;
    }
  }
  return orient({
    name,
    bases: calls.map(({ base }) => base).join(''),
    qualities: calls.map(({ quality }) => quality),
  });
}
