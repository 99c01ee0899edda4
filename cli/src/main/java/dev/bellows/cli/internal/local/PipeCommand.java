package dev.bellows.cli.internal.local;

import dev.bellows.pipe.internal.PipeProcess;
import picocli.CommandLine.Command;

@Command(
    name = "pipe",
    description =
        "Serve the Python package, which starts this itself, on standard input and output.")
public final class PipeCommand implements Runnable {
  @Override
  public void run() {
    PipeProcess.main(new String[0]);
  }
}
