package dev.bellows.cli.internal.console;

import dev.bellows.core.internal.io.Display;
import dev.bellows.core.io.GraphFile;
import dev.bellows.core.io.GraphFiles;
import dev.bellows.core.io.GraphSource;
import dev.bellows.core.io.ReadOptions;
import dev.bellows.messaging.internal.job.ReadAs;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The {@code --json} flag, and the way to standard output (results) and error (all else). */
public final class Output {
  /** What starts the line of a warning. */
  public static final String WARNING = "warning: ";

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
    note(WARNING + message);
  }

  /** Reads a graph, and prints the warnings and how its file was read. */
  public GraphFile read(GraphSource source) throws IOException {
    return ReadAs.tell(source.name(), source.read(this::warn), this::note);
  }

  /** Like the other, for a file that must hold just one graph. */
  public GraphFile read(Path file, ReadOptions options) throws IOException {
    return ReadAs.tell(file.toString(), GraphFiles.read(file, options, this::warn), this::note);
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
