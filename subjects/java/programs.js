// The real Java programs: the folder of each, and the classes of its jar that are mutated.
import { join } from 'node:path';

const folderOf = (name) => join(import.meta.dirname, '..', name);

export const PROGRAMS = {
  'weka-ibk': {
    folder: folderOf('weka-ibk'),
    classes: [
      'weka.classifiers.lazy.IBk',
      'weka.core.neighboursearch.LinearNNSearch',
      'weka.core.neighboursearch.NearestNeighbourSearch',
      'weka.core.NormalizableDistance',
      'weka.core.EuclideanDistance',
    ],
  },
  lingpipe: {
    folder: folderOf('lingpipe'),
    // Of each engine. Many mutants of the tokenizer fill the heap, which takes a second for each cell.
    sample: 150,
    classes: [
      'com.aliasi.chunk.HmmChunker',
      'com.aliasi.chunk.ChunkTagHandlerAdapter2',
      'com.aliasi.chunk.ChunkingImpl',
      'com.aliasi.hmm.HmmDecoder',
      'com.aliasi.tokenizer.IndoEuropeanTokenizer',
    ],
  },
};
