// The eight relations of a read aligner, on the real BBMap. `node subjects/bbmap/unpack.js` fills target/.
import { defineSuite, type ProgramContext } from 'morphrank';
import aligner from '../aligner/aligner.relations.js';
import type { Sample } from '../aligner/sequencing.js';
import { sequencingRun } from './genomes.js';
import { mapReads } from './map-reads.js';

export default defineSuite({
  name: 'bbmap',
  program: { folder: 'target/program' },
  subject: (sample: Sample, { program, scratch }: ProgramContext) => mapReads(sample, program, scratch),
  sources: {
    lambda: (random) => sequencingRun('lambda', 'sars-cov-2', random),
    'sars-cov-2': (random) => sequencingRun('sars-cov-2', 'lambda', random),
  },
  relations: aligner.relations,
});
