package dev.bellows.cli.internal.client;

import dev.bellows.schemas.ControlAction;
import picocli.CommandLine.Command;

/** {@code bellows finish}. */
@Command(name = "finish", description = "Stop reducing jobs, and solve their best kernels now.")
public final class FinishCommand extends OrderCommand {
  FinishCommand() {
    super(ControlAction.FINISH);
  }
}
