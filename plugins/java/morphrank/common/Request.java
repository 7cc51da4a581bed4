package morphrank.common;

import java.util.ArrayList;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** A JSON object from Node. */
public final class Request {
  private final Map<?, ?> fields;

  Request(Object fields) {
    this.fields = (Map<?, ?>) fields;
  }

  public boolean has(String name) {
    return fields.get(name) != null;
  }

  public boolean flag(String name) {
    return Boolean.TRUE.equals(fields.get(name));
  }

  public String text(String name) {
    return (String) fields.get(name);
  }

  public long number(String name) {
    return ((Double) fields.get(name)).longValue();
  }

  public Request object(String name) {
    return new Request(fields.get(name));
  }

  public List<String> names() {
    return strings(fields.keySet());
  }

  public List<String> texts(String name) {
    return strings((List<?>) fields.get(name));
  }

  public List<Request> objects(String name) {
    List<Request> objects = new ArrayList<>();
    for (Object item : (List<?>) fields.get(name)) objects.add(new Request(item));
    return objects;
  }

  /** An object whose values are in Base64. */
  public Map<String, byte[]> bytes(String name) {
    Request encoded = object(name);
    Map<String, byte[]> decoded = new LinkedHashMap<>();
    for (String key : encoded.names()) decoded.put(key, Base64.getDecoder().decode(encoded.text(key)));
    return decoded;
  }

  private static List<String> strings(Iterable<?> items) {
    List<String> strings = new ArrayList<>();
    for (Object item : items) strings.add((String) item);
    return strings;
  }
}
