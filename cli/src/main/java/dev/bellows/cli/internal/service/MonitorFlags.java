package dev.bellows.cli.internal.service;

import dev.bellows.cli.internal.console.UsageException;
import dev.bellows.monitor.internal.Thresholds;
import java.time.Duration;
import picocli.CommandLine.Option;

/** The times by which the monitor judges a job. */
final class MonitorFlags {
  @Option(
      names = "--rate-window",
      paramLabel = "T",
      description =
          "The window of the shrink rate; a kernel unchanged so long has stalled (default: 10).")
  private Duration window = Thresholds.DEFAULT.window();

  @Option(
      names = "--silent-after",
      paramLabel = "T",
      description = "Flag a running job whose worker has sent nothing for so long (default: 15).")
  private Duration silence = Thresholds.DEFAULT.silence();

  Thresholds thresholds() {
    return UsageException.ifRefused(() -> new Thresholds(window, silence));
  }
}
