package morphrank;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.Comparator;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.ClassOrderer;
import org.junit.jupiter.api.ClassOrdererContext;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.MethodOrdererContext;

/**
 * Makes JUnit 5 follow the file that {@code morphrank prioritize --out} writes: classes by their best test, and the
 * tests of a class best first. The setting {@code morphrank.order} names the file.
 *
 * <p>The file lists its tests best first, so the place of a name in the text is its rank and no JSON library is needed.
 */
public final class PriorityOrder implements MethodOrderer, ClassOrderer {
  private static final String SETTING = "morphrank.order";
  private static final String DEFAULT_FILE = "morphrank-order.json";
  private static final Pattern CUT_SHORT = Pattern.compile("\"leftOut\"\\s*:\\s*\\[\\s*\"");

  @Override
  public void orderMethods(MethodOrdererContext context) {
    String order = read(context.getConfigurationParameter(SETTING));
    String owner = context.getTestClass().getName();
    context.getMethodDescriptors().sort(Comparator.comparingInt(test -> {
      String method = "#" + test.getMethod().getName() + '"';
      return rank(order, owner + method, method, owner + '"');
    }));
  }

  @Override
  public void orderClasses(ClassOrdererContext context) {
    String order = read(context.getConfigurationParameter(SETTING));
    context.getClassDescriptors().sort(Comparator.comparingInt(test -> {
      String name = test.getTestClass().getName();
      return rank(order, name + '#', name + '$', name + '"');
    }));
  }

  /** A test that the file lacks is new and runs first, unless the order was cut short: then it may be a weak one. */
  private static int rank(String order, String... starts) {
    return Stream.of(starts)
        .mapToInt(start -> order.indexOf('"' + start))
        .filter(place -> place >= 0)
        .min()
        .orElseGet(() -> CUT_SHORT.matcher(order).find() ? Integer.MAX_VALUE : -1);
  }

  private static String read(Optional<String> setting) {
    Path file = Paths.get(setting.orElse(DEFAULT_FILE));
    if (!setting.isPresent() && !Files.exists(file)) return "";
    try {
      byte[] bytes = Files.readAllBytes(file);
      String order = charsetOf(bytes).newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
      if (!order.contains("\"order\"") || !order.trim().endsWith("}")) throw new IOException("No whole order.");
      return order;
    } catch (IOException error) {
      throw new UncheckedIOException("Cannot read " + file + ". Write it with `morphrank prioritize --out`.", error);
    }
  }

  /** PowerShell saves files as UTF-16. */
  private static Charset charsetOf(byte[] bytes) {
    if (bytes.length < 2) return StandardCharsets.UTF_8;
    if (bytes[0] == (byte) 0xff || bytes[1] == 0) return StandardCharsets.UTF_16LE;
    return bytes[0] == (byte) 0xfe || bytes[0] == 0 ? StandardCharsets.UTF_16BE : StandardCharsets.UTF_8;
  }
}
