package dev.bellows.cli.internal.cluster;

import dev.bellows.cli.internal.console.UsageException;
import dev.bellows.ingest.internal.Intake;
import java.math.BigInteger;
import picocli.CommandLine.Option;

/** The limit on the jobs that lists of settings make. */
public final class MatrixFlag {
  /** Says in a command's help that it takes lists. */
  public static final String HELP =
      "--preset, --seed, --solver, --time-limit and --work-limit take lists with commas: each graph gets a job for every combination.";

  @Option(
      names = "--max-jobs",
      paramLabel = "N",
      description = "Refuse lists that make more jobs (default: ${DEFAULT-VALUE}).")
  private int most = Intake.MAX_JOBS;

  /** Refuses an oversized matrix, before its settings are made. */
  public void check(int graphs, JobFlags flags) {
    BigInteger jobs = flags.combinations().multiply(BigInteger.valueOf(graphs));
    if (!flags.combinations().equals(BigInteger.ONE)
        && jobs.compareTo(BigInteger.valueOf(most)) > 0) {
      throw new UsageException(
          "%s settings on %s %s make %s jobs, more than the limit of %s (--max-jobs); nothing was queued"
              .formatted(
                  flags.combinations(), graphs, graphs == 1 ? "graph" : "graphs", jobs, most));
    }
  }
}
