package ner;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import subjects.SourceSet;

/**
 * The 10 relations of an entity recogniser, numbered as in the paper. Entities are compared by place and type. A source
 * set is one article and three word lists; {@link Corpus} says how the texts are narrowed, and why.
 */
class ChunkerRelationsTest {
  private final Random random = SourceSet.random("follow-ups");
  private final Corpus corpus = new Corpus(SourceSet.random("texts"));
  private final Passage article = corpus.article();
  private final List<Passage> paragraphs = article.parts();
  private final List<Passage> wordLists = List.of(corpus.wordList(), corpus.wordList(), corpus.wordList());
  private final Recogniser recogniser = new Recogniser();

  ChunkerRelationsTest() throws Exception {}

  @Test
  void mr01JoinSentences() {
    for (Passage paragraph : paragraphs) {
      Passage joined = Passage.join(" ", paragraph.parts().subList(0, 2));
      assertSurvive(entitiesOfParts(joined), joined);
    }
  }

  @Test
  void mr02InsertSentence() {
    for (Passage paragraph : paragraphs) assertSurviveInsertion(paragraph, corpus.sentence());
  }

  @Test
  void mr03InsertParagraph() {
    assertSurviveInsertion(article, corpus.paragraph());
  }

  @Test
  void mr04JoinWordLists() {
    for (Passage list : wordLists) {
      Passage joined = Passage.join("\n", List.of(list, corpus.wordList()));
      assertEquals(entitiesOfParts(joined), entities(joined));
    }
  }

  /** Narrowed: the words are a whole phrase. Without part of a name, or its context, the rest is tagged anew. */
  @Test
  void mr05RemoveWords() {
    for (Passage paragraph : paragraphs) {
      for (Passage sentence : paragraph.parts()) {
        Rearranged shorter = without(sentence, random.nextInt(2, sentence.parts().size() - 1));
        assertEquals(shorter.expected, entities(shorter.passage));
      }
    }
  }

  @Test
  void mr06RemoveSentence() {
    for (Passage paragraph : paragraphs) {
      Rearranged shorter = without(paragraph, random.nextInt(paragraph.parts().size()));
      assertSurvive(shorter.expected, shorter.passage);
    }
  }

  @Test
  void mr07RemoveParagraph() {
    Rearranged shorter = without(article, random.nextInt(paragraphs.size()));
    assertSurvive(shorter.expected, shorter.passage);
  }

  @Test
  void mr08RemoveHalfOfWordList() {
    for (Passage list : wordLists) {
      Rearranged half = rearrange(list, places(list).subList(0, list.parts().size() / 2));
      assertEquals(half.expected, entities(half.passage));
    }
  }

  @Test
  void mr09ShuffleParagraphs() {
    Rearranged shuffled = shuffle(article);
    assertSurvive(shuffled.expected, shuffled.passage);
  }

  @Test
  void mr10ShuffleWordList() {
    for (Passage list : wordLists) {
      Rearranged shuffled = shuffle(list);
      assertEquals(shuffled.expected, entities(shuffled.passage));
    }
  }

  /** A follow-up text, and the entities of its source at the places to which their parts moved. */
  private record Rearranged(Passage passage, Set<Entity> expected) {}

  private Rearranged rearrange(Passage source, List<Integer> places) {
    Passage followUp = Passage.join(source.separator(), places.stream().map(source.parts()::get).toList());
    Set<Entity> expected = new HashSet<>();
    for (Entity entity : entities(source)) {
      int from = places(source).stream().filter(part -> source.offsetOf(part) <= entity.start()).reduce(0, Math::max);
      int to = places.indexOf(from);
      if (to >= 0) expected.add(entity.shifted(followUp.offsetOf(to) - source.offsetOf(from)));
    }
    return new Rearranged(followUp, expected);
  }

  private Rearranged without(Passage source, int part) {
    return rearrange(source, places(source).stream().filter(place -> place != part).toList());
  }

  private Rearranged shuffle(Passage source) {
    List<Integer> places = new ArrayList<>(places(source));
    while (places.equals(places(source))) Collections.shuffle(places, random);
    return rearrange(source, places);
  }

  private void assertSurviveInsertion(Passage host, Passage guest) {
    int place = random.nextInt(1, host.parts().size());
    List<Passage> parts = new ArrayList<>(host.parts());
    parts.add(place, guest);
    Passage followUp = Passage.join(host.separator(), parts);
    int seam = host.offsetOf(place);
    Set<Entity> expected = new HashSet<>();
    for (Entity entity : entities(guest)) expected.add(entity.shifted(seam));
    for (Entity entity : entities(host)) {
      expected.add(entity.start() < seam ? entity : entity.shifted(followUp.offsetOf(place + 1) - seam));
    }
    assertSurvive(expected, followUp);
  }

  private void assertSurvive(Set<Entity> expected, Passage followUp) {
    Set<Entity> lost = new HashSet<>(expected);
    lost.removeAll(entities(followUp));
    assertEquals(Set.of(), lost, "lost entities");
  }

  /** The entities that are found when each part is chunked alone, at their places in the whole. */
  private Set<Entity> entitiesOfParts(Passage whole) {
    Set<Entity> found = new HashSet<>();
    for (int part : places(whole)) {
      for (Entity entity : entities(whole.parts().get(part))) found.add(entity.shifted(whole.offsetOf(part)));
    }
    return found;
  }

  private Set<Entity> entities(Passage passage) {
    return recogniser.entities(passage.text());
  }

  private static List<Integer> places(Passage passage) {
    return IntStream.range(0, passage.parts().size()).boxed().toList();
  }
}
