// The real Java programs: the folder of each, and the classes of its jar that are mutated.
import { join } from 'node:path';

const program = (name, classes) => ({ folder: join(import.meta.dirname, '..', name), classes });

export const PROGRAMS = {
  'weka-ibk': program('weka-ibk', [
    'weka.classifiers.lazy.IBk',
    'weka.core.neighboursearch.LinearNNSearch',
    'weka.core.neighboursearch.NearestNeighbourSearch',
    'weka.core.NormalizableDistance',
    'weka.core.EuclideanDistance',
  ]),
  lingpipe: program('lingpipe', [
    'com.aliasi.chunk.HmmChunker',
    'com.aliasi.chunk.ChunkTagHandlerAdapter2',
    'com.aliasi.chunk.ChunkingImpl',
    'com.aliasi.hmm.HmmDecoder',
    'com.aliasi.tokenizer.IndoEuropeanTokenizer',
  ]),
};
