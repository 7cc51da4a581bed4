import fc from 'fast-check';
import { expect, test } from 'vitest';
import { createRandom } from '../../src/suite/random.js';
import { reverseComplement, toFasta, toFastq } from '../../subjects/aligner/sequencing.js';
import { align } from '../../subjects/aligner/src/aligner.js';
import { extend } from '../../subjects/aligner/src/extend.js';
import { parseFasta, parseFastq } from '../../subjects/aligner/src/formats.js';

const random = createRandom('aligner');
const dna = (length) => Array.from({ length }, () => random.pick('ACGT')).join('');
const readOf = (bases, quality = 40) => ({ name: 'r', bases, qualities: Array(bases.length).fill(quality) });
const alignOne = (reference, read) => align(toFasta([{ name: 'c', bases: reference }]), toFastq([read]));

const [left, right] = [`${dna(29)}A`, `T${dna(29)}`];
const reference = `${dna(100)}${left}CG${right}${dna(100)}`;

test.each([
  ['an exact read', `${left}CG${right}`, '62='],
  ['a mismatch', `${left}CC${right}`, '31=1X30='],
  ['an unknown base', `${left}NG${right}`, '30=1X31='],
  ['a deletion', left + right, '30=2D30='],
  ['an insertion', `${left}CAAAG${right}`, '31=3I31='],
])('maps %s on both strands', (_, bases, cigar) => {
  const mapping = { read: 'r', contig: 'c', position: 100, cigar, confidence: 60 };
  expect(alignOne(reference, readOf(bases)).mapped).toEqual([{ ...mapping, strand: '+' }]);
  expect(alignOne(reference, readOf(reverseComplement(bases))).mapped).toEqual([{ ...mapping, strand: '-' }]);
});

test('coverage counts aligned bases and leaves out deleted ones', () => {
  const { coverage } = alignOne(reference, readOf(left + right));
  expect(coverage.c.join('')).toBe(`${'0'.repeat(100)}${'1'.repeat(30)}00${'1'.repeat(30)}${'0'.repeat(100)}`);
});

test('mismatches are forgiven where the quality is low', () => {
  const noisy = left + reference.slice(130, 160).replace(/(..)(.)/g, (_, kept, base) => kept + reverseComplement(base));
  expect(alignOne(reference, readOf(noisy, 5)).mapped).toMatchObject([{ position: 100 }]);
  expect(alignOne(reference, readOf(noisy, 40)).unmapped).toEqual(['r']);
});

test('a read from a repeat maps to the first copy, with no confidence', () => {
  expect(alignOne(left + dna(50) + left, readOf(left)).mapped).toMatchObject([{ position: 0, confidence: 0 }]);
});

/** The least penalty by plain recursion over every alignment, with no band. Qualities are all 40. */
function leastPenalty(bases, target) {
  const known = new Map();
  const from = (i, j, gap) => {
    if (i === bases.length) return 0;
    const key = `${i} ${j} ${gap}`;
    if (!known.has(key)) {
      const options = [(gap === 'I' ? 3 : 8) + from(i + 1, j, 'I')];
      if (j < target.length) {
        options.push(
          (bases[i] === target[j] ? 0 : 6) + from(i + 1, j + 1),
          (gap === 'D' ? 3 : 8) + from(i, j + 1, 'D'),
        );
      }
      known.set(key, Math.min(...options));
    }
    return known.get(key);
  };
  return Math.min(...Array.from({ length: target.length + 1 }, (_, j) => from(0, j)));
}

test('extension finds the least penalty, and operations that cost just that', () => {
  const sequence = fc.string({ unit: fc.constantFrom(...'ACGT'), minLength: 1, maxLength: 25, size: 'max' });
  const property = fc.property(sequence, sequence, (bases, target) => {
    const { penalty, operations } = extend(readOf(bases), target, -bases.length, target.length);
    expect(penalty).toBe(leastPenalty(bases, target));
    const costs = operations.map((step, i) => ({ '=': 0, X: 6 })[step] ?? (operations[i - 1] === step ? 3 : 8));
    expect(costs.reduce((a, b) => a + b)).toBe(penalty);
  });
  fc.assert(property, { seed: 1, numRuns: 150 });
});

test('reads wrapped, lower-case FASTA and FASTQ with CRLF', () => {
  expect(parseFasta('>a comment\r\nacg\r\nTR\r\n>b\r\nGG\r\n')).toEqual([
    { name: 'a', bases: 'ACGTN' },
    { name: 'b', bases: 'GG' },
  ]);
  expect(parseFastq('@r 1\r\nAC\r\n+\r\n@!\r\n')).toEqual([{ name: 'r', bases: 'AC', qualities: [31, 0] }]);
});

test.each([
  ['ACGT', '', 'line 1: expected a header'],
  ['>a\nA\n>a\nC', '', 'line 3: a comes twice'],
  ['>a\nA', '@r\nAC', 'line 1: not a FASTQ record'],
  ['>a\nA', '@r\nAC\n+\nI', 'line 4: expected 2 quality scores'],
])('refuses %j with %j', (fasta, fastq, message) => {
  expect(() => align(fasta, fastq)).toThrow(message);
});
