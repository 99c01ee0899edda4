package dev.bellows.cli.internal.cluster;

import dev.bellows.cli.internal.console.UsageException;
import dev.bellows.cli.internal.flags.SolverConfigFlag;
import dev.bellows.core.BadInputException;
import dev.bellows.messaging.internal.kafka.Connection;
import dev.bellows.solvers.ExternalSolvers;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Spec;

/**
 * The settings of a command that brings its own workers, and its own broker unless it is given one.
 *
 * <p>Workers on a shared cluster take anybody's jobs, so only the command line can send them there.
 * Variables that were exported for the clients count once it has, and not before.
 */
public final class LocalWorkerFlags {
  private static final String SERVERS = "bootstrap-servers";
  private static final Set<String> OF_USE_EMBEDDED = Set.of("--config", "--solver-config");

  @Spec private CommandSpec spec;
  @Mixin private SolverConfigFlag solverConfig;
  @Mixin private Settings settings;

  @Mixin private ClusterFlags cluster;

  /**
   * What the workers run with.
   *
   * @param connection null for an embedded cluster
   */
  public record Setup(@Nullable Connection connection, ExternalSolvers solvers) {}

  /** Completes the flags from the settings file and, on a given cluster, {@code environment}. */
  public Setup resolve(Map<String, String> environment, Consumer<String> warnings)
      throws BadInputException {
    boolean given = cluster.servers() != null || settings.fileSets(SERVERS);
    settings.apply(spec, given ? environment : Map.of());
    String servers = cluster.servers();
    if (servers == null) {
      refuseClusterFlags();
      Stream.of(SERVERS, "config")
          .map(Settings::variable)
          .filter(variable -> !environment.getOrDefault(variable, "").isEmpty())
          .forEach(
              variable ->
                  warnings.accept(
                      variable + " is ignored, since the command line names no cluster"));
      return new Setup(null, solverConfig.load(settings.file()));
    }
    if (!cluster.namesRegistry()) {
      throw new UsageException("the cluster at " + servers + " needs its --registry-url too");
    }
    return new Setup(cluster.connection(settings, Map.of()), solverConfig.load(settings.file()));
  }

  private void refuseClusterFlags() {
    for (OptionSpec option : spec.options()) {
      String name = option.longestName();
      if (!OF_USE_EMBEDDED.contains(name)
          && spec.commandLine().getParseResult().hasMatchedOption(name)) {
        throw new UsageException(
            name + " is for a cluster of your own; name it with --" + SERVERS + " or in --config");
      }
    }
  }
}
