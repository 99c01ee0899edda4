package dev.bellows.cli.internal.console;

import dev.bellows.core.internal.io.Display;
import java.io.IOException;
import java.io.PrintWriter;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The {@code --json} flag, and the way to standard output (results) and error (all else). */
public final class Output {
  @Spec private CommandSpec spec;

  @Option(names = "--json", description = "Print each result as one line of JSON.")
  private boolean json;

  /** Returns whether results are printed as JSON. */
  public boolean json() {
    return json;
  }

  /** Prints a result. */
  public void result(Report report) throws IOException {
    PrintWriter out = spec.commandLine().getOut();
    if (json) {
      out.println(report.toJson());
    } else {
      report.lines().forEach(line -> out.println(Display.printable(line)));
    }
    if (out.checkError() || System.out.checkError()) {
      throw new IOException("cannot write to standard output");
    }
  }

  /** Prints a warning. */
  public void warn(String message) {
    note("warning: " + message);
  }

  /** Prints a line of progress. */
  public void note(String message) {
    err().println(Display.printable(message));
  }

  /** Returns standard error. */
  public PrintWriter err() {
    return spec.commandLine().getErr();
  }

  /** Returns whether standard error is a terminal. Java cannot tell, so the launcher says. */
  public static boolean onTerminal() {
    return Boolean.getBoolean("bellows.terminal");
  }
}
