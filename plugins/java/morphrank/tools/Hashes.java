package morphrank.tools;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.math.BigInteger;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import morphrank.common.Root;

/** Hashes that are the same on every machine, and after every build of the same project. */
final class Hashes {
  /** What builds stamp with the time or the commit. */
  private static final Pattern STAMPED =
      Pattern.compile("META-INF/(MANIFEST\\.MF|maven/.*|build-info\\.properties|NOTICE|DEPENDENCIES)|git\\.(properties|json)");

  private Hashes() {}

  static String of(Object value) {
    return ofBytes(String.valueOf(value).getBytes(UTF_8));
  }

  static String ofBytes(byte[] bytes) {
    try {
      return new BigInteger(1, MessageDigest.getInstance("SHA-256").digest(bytes), 0, 12).toString(36);
    } catch (NoSuchAlgorithmException impossible) {
      throw new IllegalStateException(impossible);
    }
  }

  /** Of a whole jar, or of what a folder holds beside its classes. */
  static String ofResources(Root root) {
    List<String> parts = new ArrayList<>();
    for (String file : root.files()) {
      if (STAMPED.matcher(file).matches()) continue;
      if (!root.isFolder()) parts.add(file + root.jar.getEntry(file).getCrc());
      else if (file.endsWith(".properties")) parts.add(file + new String(root.read(file), ISO_8859_1).replaceAll("(?m)^#.*", ""));
      else if (!file.endsWith(".class")) parts.add(file + ofBytes(root.read(file)));
    }
    return of(parts);
  }
}
