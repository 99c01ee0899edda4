package dev.bellows.cli.internal.client;

import dev.bellows.schemas.ControlAction;
import picocli.CommandLine.Command;

/** {@code bellows stop}. */
@Command(name = "stop", description = "End jobs now, and keep their best sets.")
public final class StopCommand extends OrderCommand {
  StopCommand() {
    super(ControlAction.STOP);
  }
}
