package dev.bellows.cli.internal.flags;

import dev.bellows.cli.internal.console.UsageException;
import dev.bellows.core.BadInputException;
import dev.bellows.core.internal.io.InputFiles;
import dev.bellows.core.io.GraphFile;
import dev.bellows.core.io.ReadOptions;
import dev.bellows.core.io.SolutionFiles;
import dev.bellows.core.io.SolutionFormat;
import dev.bellows.schemas.JobSettings;
import dev.bellows.schemas.SolveMode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The solution that a search starts from. */
public final class InitialSolutionFlags {
  @Spec private CommandSpec spec;

  @Option(
      names = "--initial-solution",
      paramLabel = "SOL",
      description =
          "Go on from this solution; the result is no worse. With several graphs, a folder of NAME.sol.")
  private @Nullable Path path;

  @Option(
      names = "--initial-solution-format",
      paramLabel = "FORMAT",
      description = "bits or ids (default: told from the content).")
  private @Nullable SolutionFormat format;

  /** Refuses a path that cannot serve so many graphs. */
  public void check(int graphs) throws BadInputException {
    if (path != null && !Files.isDirectory(path)) {
      InputFiles.checkReadable(path);
      if (graphs > 1) {
        throw new UsageException(
            "--initial-solution is a file for one graph, or a folder of NAME.sol for " + graphs);
      }
    }
  }

  /** Refuses it for jobs that no solver of the bridge would get. */
  public void check(int graphs, JobSettings settings) throws BadInputException {
    check(graphs);
    if (path != null && settings.getSolveMode() != SolveMode.BRIDGE) {
      throw new UsageException(
          "--initial-solution does not go with --kernel-only or --external-only");
    }
  }

  /**
   * Returns the independent set for the graph of this {@link OutputNames output name}, if there is
   * one.
   */
  public @Nullable BitSet set(
      String name, GraphFile graph, ReadOptions reading, Consumer<String> warnings)
      throws IOException {
    boolean cover =
        spec.commandLine().getCommandSpec().findOption(CoverFlag.NAME).<Boolean>getValue();
    return read(name, graph, cover ? SetKind.COVER : SetKind.INDEPENDENT, reading, warnings);
  }

  /** Returns the independent set that a solution of that kind stands for, or the clique. */
  public @Nullable BitSet read(
      String name, GraphFile graph, SetKind kind, ReadOptions reading, Consumer<String> warnings)
      throws IOException {
    if (path == null) {
      return null;
    }
    Path file = Files.isDirectory(path) ? path.resolve(name + ".sol") : path;
    if (!Files.exists(file)) {
      warnings.accept(file + " does not exist, so that graph starts from nothing");
      return null;
    }
    return independent(
        SolutionFiles.read(file, graph, format), file.toString(), graph, kind, reading);
  }

  /** Like {@link #read}, for the vertices that {@code file} has listed. */
  public static BitSet independent(
      BitSet listed, String file, GraphFile graph, SetKind kind, ReadOptions reading)
      throws BadInputException {
    Optional<SetKind.Fault> fault = kind.fault(listed, graph, reading);
    if (fault.isPresent()) {
      throw new BadInputException(
          file + ": the initial solution is not valid: " + fault.get().words());
    }
    return kind == SetKind.COVER ? graph.graph().verticesOutside(listed) : listed;
  }
}
