package dev.bellows.cli.internal.service;

import dev.bellows.cli.internal.cluster.JobFlags;
import dev.bellows.cli.internal.cluster.LimitFlags;
import dev.bellows.cli.internal.console.UsageException;
import dev.bellows.ingest.internal.GraphLimits;
import dev.bellows.ingest.internal.JobRoutes;
import dev.bellows.ingest.internal.WatchLedger;
import dev.bellows.ingest.internal.WatchedFolder;
import dev.bellows.messaging.internal.job.JobClient;
import dev.bellows.messaging.internal.kafka.Bus;
import dev.bellows.messaging.internal.setup.Role;
import dev.bellows.messaging.internal.setup.SetupCheck;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/**
 * The flags of the ingest service, and its start. The job flags are defaults for what it takes in.
 */
final class IngestFlags {
  static final int HTTP_PORT = 8080;

  @Option(
      names = "--watch",
      paramLabel = "DIR",
      description = "Submit the graphs that appear in this folder.")
  private @Nullable Path folder;

  @Option(
      names = "--watch-quiet",
      paramLabel = "T",
      description = "How long a file must stay unchanged to be read (default: 2).")
  private Duration quiet = Duration.ofSeconds(2);

  @Mixin private LimitFlags limitFlags;
  @Mixin private JobFlags jobFlags;

  /** Refuses bad flags, before anything is started. */
  void check() {
    var unused = jobFlags.intake();
    if (folder != null && !Files.isDirectory(folder)) {
      throw new UsageException("cannot watch " + folder + ": no such folder");
    }
  }

  void start(Service service, Bus bus, List<String> solvers) throws IOException {
    GraphLimits limits = limitFlags.limits();
    var unused =
        service.patiently(
            () -> {
              SetupCheck.require(bus, Role.INGEST);
              return bus;
            });
    JobClient client = service.own(new JobClient(bus));

    new JobRoutes(client, limits, jobFlags::intakeWith).addTo(service.http());
    DefaultsRoute.addTo(service.http(), jobFlags, solvers);
    ReportRoute.addTo(service.http(), client);
    if (folder != null) {
      WatchLedger ledger = service.own(new WatchLedger(bus));
      WatchedFolder watched =
          new WatchedFolder(folder, quiet, client, ledger, limits, jobFlags.intake());
      service.repeat("watch " + folder, Duration.ofMillis(500), watched::scan);
    }
  }
}
