package dev.bellows.cli.internal.console;

import dev.bellows.core.Progress;
import dev.bellows.core.ProgressListener;
import dev.bellows.core.internal.io.Display;
import java.io.PrintStream;
import java.math.BigDecimal;
import java.util.Locale;

/** One line of progress that is rewritten in place, on a terminal only. */
public final class StatusLine implements ProgressListener, AutoCloseable {
  private static final String ERASE = "\r\033[K";

  private final PrintStream err = System.err;
  private final boolean visible = Output.onTerminal();

  @Override
  public void onProgress(Progress progress) {
    if (visible) {
      show(
          String.format(
              Locale.ROOT,
              "reducing: %,d vertices, %,d edges, %,d cycles, %.1f s",
              progress.vertices(),
              progress.edges(),
              progress.cycles(),
              Display.seconds(progress.elapsed())));
    }
  }

  /** Shows a solver's progress. */
  public void solving(BigDecimal weight, BigDecimal upperBound) {
    if (visible) {
      show("solving: " + Weights.progress(weight, upperBound));
    }
  }

  private void show(String text) {
    if (visible) {
      err.print(ERASE + text);
      err.flush();
    }
  }

  @Override
  public void close() {
    show("");
  }
}
