package dev.bellows.cli.internal.client;

import dev.bellows.schemas.ControlAction;
import picocli.CommandLine.Command;

/** {@code bellows cancel}. */
@Command(name = "cancel", description = "End jobs without a result.")
public final class CancelCommand extends OrderCommand {
  CancelCommand() {
    super(ControlAction.CANCEL);
  }
}
