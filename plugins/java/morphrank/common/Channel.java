package morphrank.common;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.concurrent.Callable;
import java.util.function.Consumer;

/** The JVM's end of the line to Node: a request a line on standard input, a reply a line on standard output. */
public final class Channel {
  /** Agents, native code and child processes write to standard output too. */
  private static final String MARK = "\n@morphrank ";

  private static final OutputStream OUT = new FileOutputStream(FileDescriptor.out);

  private Channel() {}

  /** Hands over each request, and ends the JVM when Node goes away. */
  public static void listen(Consumer<Request> receiver) throws IOException {
    BufferedReader in = new BufferedReader(new InputStreamReader(System.in, UTF_8));
    System.setIn(InputStream.nullInputStream());
    try {
      for (String line = in.readLine(); line != null; line = in.readLine()) {
        receiver.accept(new Request(Json.parse(line)));
      }
    } finally {
      end();
    }
  }

  public static void answer(Request request, Callable<Object> work) {
    try {
      send(Json.object("id", request.number("id"), "value", work.call()));
    } catch (OutOfMemoryError noRoomToReply) {
      Runtime.getRuntime().halt(1);
    } catch (Throwable thrown) {
      send(Json.object("id", request.number("id"), "error", traceOf(thrown)));
    }
  }

  public static String traceOf(Throwable thrown) {
    StringWriter trace = new StringWriter();
    thrown.printStackTrace(new PrintWriter(trace));
    return trace.toString();
  }

  /** Runs no shutdown hook, since a mutant may hang there. */
  public static void end() {
    try {
      ProcessHandle.current().descendants().forEach(ProcessHandle::destroyForcibly);
    } finally {
      Runtime.getRuntime().halt(0);
    }
  }

  private static synchronized void send(Object message) {
    try {
      OUT.write((MARK + Json.write(message) + "\n").getBytes(US_ASCII));
    } catch (IOException closed) {
      end();
    }
  }
}
