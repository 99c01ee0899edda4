package dev.bellows.cli.internal.flags;

import picocli.CommandLine.Option;

/** Whether results come with statistics. */
public final class StatsFlag {
  @Option(
      names = "--stats",
      description =
          "Show the work of each rule and engine, and the rules' times if given when reducing begins.")
  private boolean stats;

  public boolean wanted() {
    return stats;
  }
}
