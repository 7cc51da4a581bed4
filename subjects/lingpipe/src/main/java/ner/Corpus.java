package ner;

import static ner.Passage.join;
import static ner.Passage.name;
import static ner.Passage.words;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * Generates text in the manner of biomedical abstracts, with invented names of genes and proteins.
 *
 * <p>A hidden Markov model tags a token by its neighbours, so joining arbitrary texts can change the entities at the
 * seam. That narrows all the relations: every phrase, sentence and list item here begins and ends with a word or mark
 * that is never part of a name. The model has no memory across such a seam, and the relations cut only there.
 */
public final class Corpus {
  private static final String[] OPENINGS = {"We found", "The assay showed", "These data suggest", "In mice, we saw"};
  private static final String[] LINKS = {"with", "after", "and", "but not", "despite"};
  private static final String[] EVENTS = {
    "loss of", "high levels of", "binding to", "a variant of", "the \"active\" form of"
  };
  private static final String[] SETTINGS = {
    "in liver cells", "within 2.5 hours", "in 1,200 patients", "at low doses (see below)", "in the donors' serum",
    "-- as expected", "in 45% of cases"
  };
  private static final String[] SYLLABLES = {"ta", "vor", "mel", "ki", "dro", "sul", "pa", "nex", "li", "gor"};
  private static final String[] FAMILIES = {"kinase", "receptor", "growth factor", "synthase"};

  private final Random random;

  public Corpus(Random random) {
    this.random = random;
  }

  public Passage article() {
    return join("\n\n", several(3, this::paragraph));
  }

  public Passage paragraph() {
    return join(" ", several(3, this::sentence));
  }

  /** Its parts are an opening, two or three phrases and the full stop. */
  public Passage sentence() {
    List<Passage> parts = new ArrayList<>(List.of(words(pick(OPENINGS)), phrase(" ")));
    parts.addAll(several(random.nextInt(1, 3), () -> phrase(" " + pick(LINKS) + " ")));
    parts.add(words("."));
    return join("", parts);
  }

  /** A word or name a line, as in {@code * KRT12;}. Without the marks, neighbouring names would run into one. */
  public Passage wordList() {
    Supplier<Passage> word = () -> random.nextBoolean() ? someName() : words(pick(LINKS));
    return join("\n", several(12, () -> join("", List.of(words("* "), word.get(), words(";")))));
  }

  private Passage phrase(String lead) {
    return join(" ", List.of(words(lead + pick(EVENTS)), someName(), words(pick(SETTINGS))));
  }

  private Passage someName() {
    String symbol = random.ints(random.nextInt(2, 5), 'A', 'Z' + 1)
        .collect(StringBuilder::new, StringBuilder::appendCodePoint, StringBuilder::append)
        .toString();
    String stem = pick(SYLLABLES) + pick(SYLLABLES) + "in";
    return switch (random.nextInt(4)) {
      case 0 -> name(symbol + random.nextInt(1, 30), "GENE");
      case 1 -> name(symbol + "-" + random.nextInt(1, 10), "GENE");
      case 2 -> name(stem, "PROTEIN");
      default -> name(stem + " " + pick(FAMILIES), "PROTEIN");
    };
  }

  private String pick(String[] choices) {
    return choices[random.nextInt(choices.length)];
  }

  private static List<Passage> several(int count, Supplier<Passage> passage) {
    return Stream.generate(passage).limit(count).toList();
  }
}
