package morphrank.common;

import java.util.ArrayList;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The JSON that Node and the JVMs exchange. A library for it could clash with one on the user's class path. */
public final class Json {
  private final String text;
  private int at;

  private Json(String text) {
    this.text = text;
  }

  /** Reads what {@code JSON.stringify} writes: well-formed, and with no blanks. */
  public static Object parse(String text) {
    return new Json(text).value();
  }

  /** An object from names and values in turn. A null value is left out. */
  public static Map<String, Object> object(Object... pairs) {
    Map<String, Object> object = new LinkedHashMap<>();
    for (int i = 0; i < pairs.length; i += 2) {
      if (pairs[i + 1] != null) object.put((String) pairs[i], pairs[i + 1]);
    }
    return object;
  }

  /** Writes ASCII alone, and bytes as Base64. */
  public static String write(Object value) {
    StringBuilder out = new StringBuilder();
    write(value, out);
    return out.toString();
  }

  private static void write(Object value, StringBuilder out) {
    if (value instanceof Map) {
      String separator = "";
      out.append('{');
      for (Map.Entry<?, ?> entry : ((Map<?, ?>) value).entrySet()) {
        write(entry.getKey(), out.append(separator));
        write(entry.getValue(), out.append(':'));
        separator = ",";
      }
      out.append('}');
    } else if (value instanceof Iterable) {
      String separator = "";
      out.append('[');
      for (Object item : (Iterable<?>) value) {
        write(item, out.append(separator));
        separator = ",";
      }
      out.append(']');
    } else if (value instanceof byte[]) {
      out.append('"').append(Base64.getEncoder().encodeToString((byte[]) value)).append('"');
    } else if (value instanceof String) {
      out.append('"');
      for (char c : ((String) value).toCharArray()) {
        if (c >= ' ' && c <= '~' && c != '"' && c != '\\') out.append(c);
        else out.append("\\u").append(Integer.toHexString(0x10000 | c), 1, 5);
      }
      out.append('"');
    } else {
      out.append(value);
    }
  }

  private Object value() {
    if (skip('"')) return string();
    if (skip('[')) {
      List<Object> items = new ArrayList<>();
      for (; !skip(']'); skip(',')) items.add(value());
      return items;
    }
    if (skip('{')) {
      Map<Object, Object> fields = new LinkedHashMap<>();
      for (; !skip('}'); skip(',')) {
        Object name = value();
        skip(':');
        fields.put(name, value());
      }
      return fields;
    }
    int start = at;
    while (",]}".indexOf(text.charAt(at)) < 0) at++;
    String word = text.substring(start, at);
    if (word.equals("null")) return null;
    return word.equals("true") || word.equals("false") ? (Object) Boolean.valueOf(word) : Double.valueOf(word);
  }

  private String string() {
    StringBuilder out = new StringBuilder();
    for (char c = text.charAt(at++); c != '"'; c = text.charAt(at++)) {
      if (c != '\\') out.append(c);
      else if (skip('u')) out.append((char) Integer.parseInt(text.substring(at, at += 4), 16));
      else out.append("\b\f\n\r\t\"\\".charAt("bfnrt\"\\".indexOf(text.charAt(at++))));
    }
    return out.toString();
  }

  private boolean skip(char c) {
    if (text.charAt(at) != c) return false;
    at++;
    return true;
  }
}
