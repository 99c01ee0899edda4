package dev.bellows.cli.internal.console;

import java.time.Duration;
import java.util.List;
import java.util.function.DoubleConsumer;
import org.jspecify.annotations.Nullable;

/** Shows on standard error how far an upload has come, once it has proved to take a while. */
public final class UploadLine implements DoubleConsumer, AutoCloseable {
  private static final Duration INTERVAL = Duration.ofSeconds(3);

  private final Output output;
  private final @Nullable LiveLines live;
  private String name = "";
  private long due;
  private boolean shown;

  public UploadLine(Output output) {
    this.output = output;
    live = Output.onTerminal() ? new LiveLines(output.err()) : null;
  }

  public void begin(String file) {
    name = file;
    due = System.nanoTime() + INTERVAL.toNanos();
  }

  @Override
  public void accept(double part) {
    if (System.nanoTime() - due < 0) {
      return;
    }
    String text = name + ": " + (int) (100 * part) + "% uploaded";
    shown = true;
    if (live == null) {
      output.note(text);
      due = System.nanoTime() + INTERVAL.toNanos();
    } else {
      live.show(List.of(text));
    }
  }

  /** Ends the upload that has begun. */
  @Override
  public void close() {
    if (live != null && shown) {
      live.erase();
    }
    shown = false;
  }
}
