package ibk;

import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.TestExecutionExceptionHandler;

/**
 * With {@code -DviolationsOnly=true}, a relation that throws anything but an assertion error passes. PIT then counts
 * violations alone as kills, as the paper does, and takes a mutant that only crashes for a survivor.
 */
final class ViolationsOnly implements TestExecutionExceptionHandler {
  @Override
  public void handleTestExecutionException(ExtensionContext context, Throwable thrown) throws Throwable {
    if (thrown instanceof AssertionError || !Boolean.getBoolean("violationsOnly")) throw thrown;
  }
}
