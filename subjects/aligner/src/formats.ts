// Readers of FASTA and FASTQ text.

export interface Contig {
  name: string;
  bases: string;
}

export interface Read {
  name: string;
  bases: string;
  /** A Phred score for each base: 10 means one error in 10, and 30 one in 1000. */
  qualities: number[];
}

const PHRED_OFFSET = 33;
const MAX_PHRED = 93;

/** Sequences may be wrapped over several lines. */
export function parseFasta(text: string): Contig[] {
  const contigs: Contig[] = [];
  linesOf(text).forEach((line, i) => {
    if (line.startsWith('>')) {
      const name = nameIn(line);
      if (contigs.some((contig) => contig.name === name)) throw new SyntaxError(`line ${i + 1}: ${name} comes twice`);
      contigs.push({ name, bases: '' });
    } else if (contigs.length > 0) {
      contigs[contigs.length - 1].bases += basesIn(line);
    } else if (line !== '') {
      throw new SyntaxError(`line ${i + 1}: expected a header that starts with ">"`);
    }
  });
  return contigs;
}

/** Takes four lines a read, with qualities in Phred+33. */
export function parseFastq(text: string): Read[] {
  const lines = linesOf(text);
  const reads: Read[] = [];
  for (let i = 0; i < lines.length; i += 4) {
    const [header, sequence, separator, scores = ''] = lines.slice(i, i + 4);
    if (!header.startsWith('@') || !separator?.startsWith('+'))
      throw new SyntaxError(`line ${i + 1}: not a FASTQ record`);
    const qualities = scores.split('').map((score) => score.charCodeAt(0) - PHRED_OFFSET);
    if (qualities.length !== sequence.length || qualities.some((quality) => quality < 0 || quality > MAX_PHRED)) {
      throw new SyntaxError(`line ${i + 4}: expected ${sequence.length} quality scores`);
    }
    reads.push({ name: nameIn(header), bases: basesIn(sequence), qualities });
  }
  return reads;
}

function linesOf(text: string): string[] {
  const trimmed = text.trimEnd();
  return trimmed === '' ? [] : trimmed.split(/\r?\n/);
}

/** What follows the first space is a comment. */
function nameIn(header: string): string {
  return header.slice(1).split(/\s/)[0];
}

/** Every ambiguity code becomes N. */
function basesIn(line: string): string {
  return line
    .trim()
    .toUpperCase()
    .replace(/[^ACGT]/g, 'N');
}
