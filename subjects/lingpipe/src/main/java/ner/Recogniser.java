package ner;

import com.aliasi.chunk.CharLmHmmChunker;
import com.aliasi.chunk.ChunkFactory;
import com.aliasi.chunk.Chunker;
import com.aliasi.chunk.ChunkingImpl;
import com.aliasi.hmm.HmmCharLmEstimator;
import com.aliasi.tokenizer.IndoEuropeanTokenizerFactory;
import com.aliasi.util.AbstractExternalizable;
import java.io.File;
import java.io.IOException;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;

/** The subject: LingPipe's HMM chunker, which gets each text whole. */
public final class Recogniser {
  private static final String MODEL = "genes.model";
  private static final int TRAINING_ARTICLES = 60;
  private static final int N_GRAM = 4;
  private static final int CHARACTERS = 128;

  private final Chunker chunker;

  public Recogniser() throws IOException, ClassNotFoundException {
    chunker = (Chunker) AbstractExternalizable.readResourceObject("/" + MODEL);
  }

  public Set<Entity> entities(String text) {
    return chunker.chunk(text).chunkSet().stream()
        .map(chunk -> new Entity(chunk.start(), chunk.end(), chunk.type()))
        .collect(Collectors.toSet());
  }

  /** Trains the model and writes it into the given folder of classes. */
  public static void main(String[] arguments) throws IOException {
    HmmCharLmEstimator estimator = new HmmCharLmEstimator(N_GRAM, CHARACTERS, N_GRAM);
    CharLmHmmChunker trainer = new CharLmHmmChunker(IndoEuropeanTokenizerFactory.INSTANCE, estimator, true);
    Corpus corpus = new Corpus(new Random(0));
    for (int i = 0; i < TRAINING_ARTICLES; i++) {
      for (Passage passage : List.of(corpus.article(), corpus.sentence(), corpus.wordList())) {
        ChunkingImpl chunking = new ChunkingImpl(passage.text());
        for (Entity name : passage.names()) {
          chunking.add(ChunkFactory.createChunk(name.start(), name.end(), name.type()));
        }
        trainer.handle(chunking);
      }
    }
    AbstractExternalizable.compileTo(trainer, new File(arguments[0], MODEL));
  }
}
