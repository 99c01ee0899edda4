package dev.bellows.cli.internal.client;

import dev.bellows.cli.internal.console.UsageException;
import dev.bellows.messaging.internal.job.Batch;
import dev.bellows.messaging.internal.job.JobClient;
import dev.bellows.messaging.internal.job.JobStatus;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The batch that a command is about, in place of job ids. */
final class BatchFlag {
  @Option(names = "--batch", paramLabel = "NAME", description = "The batch: a named group of jobs.")
  private @Nullable String name;

  @Nullable Batch batch() {
    String given = name;
    return given == null ? null : UsageException.ifRefused(() -> new Batch(given));
  }

  /** Refuses job ids beside a batch, and neither if one is {@code needed}. */
  void check(List<String> jobs, boolean needed) {
    if (batch() != null && !jobs.isEmpty()) {
      throw new UsageException("give job ids or --batch, not both");
    }
    if (needed && name == null && jobs.isEmpty()) {
      throw new UsageException("Missing required parameter: 'JOB', or --batch");
    }
  }

  /**
   * Returns the jobs of the batch, or else those of these ids, which may be short. A mistyped name
   * stops the command.
   */
  List<JobStatus> select(JobClient client, List<String> jobs) throws IOException {
    Batch batch = batch();
    List<JobStatus> found = batch == null ? new ArrayList<>() : client.jobsOf(batch);
    if (batch != null && found.isEmpty()) {
      throw unknown();
    }
    for (String job : jobs) {
      found.add(client.find(job).orElseThrow(() -> ClientCommand.unknown(job)));
    }
    return found;
  }

  UsageException unknown() {
    return new UsageException("there is no batch '" + name + "'");
  }
}
