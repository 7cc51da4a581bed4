package ner;

/** A stretch of a text, end exclusive, that names something of a type. */
public record Entity(int start, int end, String type) {
  public Entity shifted(int by) {
    return new Entity(start + by, end + by, type);
  }
}
