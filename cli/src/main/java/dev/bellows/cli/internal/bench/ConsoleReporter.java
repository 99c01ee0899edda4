package dev.bellows.cli.internal.bench;

import dev.bellows.bench.internal.runner.Reporter;
import dev.bellows.cli.internal.console.Output;
import dev.bellows.cli.internal.console.Report;
import java.io.IOException;
import java.util.Map;

/** Prints what a benchmark or a trial finds. */
record ConsoleReporter(Output output) implements Reporter {
  @Override
  public void result(Map<String, Object> keys, String line) throws IOException {
    output.result(new Report().putAll(keys).line("%s", line));
  }

  @Override
  public void warn(String message) {
    output.warn(message);
  }

  @Override
  public void note(String message) {
    output.note(message);
  }
}
