package ner;

import java.util.ArrayList;
import java.util.List;

/** A text made of parts, such as a paragraph of sentences. A name has a type and no parts; plain words have neither. */
public record Passage(String text, String type, List<Passage> parts, String separator) {
  public static Passage words(String text) {
    return name(text, null);
  }

  public static Passage name(String text, String type) {
    return new Passage(text, type, List.of(), "");
  }

  public static Passage join(String separator, List<Passage> parts) {
    return new Passage(String.join(separator, parts.stream().map(Passage::text).toList()), null, parts, separator);
  }

  /** Where a part begins in the text. */
  public int offsetOf(int part) {
    return parts.subList(0, part).stream().mapToInt(earlier -> earlier.text.length() + separator.length()).sum();
  }

  /** Where the generator put names. Only training uses this; the relations have no oracle. */
  List<Entity> names() {
    if (type != null) return List.of(new Entity(0, text.length(), type));
    List<Entity> names = new ArrayList<>();
    for (int part = 0; part < parts.size(); part++) {
      for (Entity name : parts.get(part).names()) names.add(name.shifted(offsetOf(part)));
    }
    return names;
  }
}
