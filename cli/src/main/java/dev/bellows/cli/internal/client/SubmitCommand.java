package dev.bellows.cli.internal.client;

import dev.bellows.cli.internal.cluster.JobFlags;
import dev.bellows.cli.internal.cluster.LimitFlags;
import dev.bellows.cli.internal.cluster.MatrixFlag;
import dev.bellows.cli.internal.console.Report;
import dev.bellows.cli.internal.console.UploadLine;
import dev.bellows.cli.internal.console.UsageException;
import dev.bellows.cli.internal.flags.InitialSolutionFlags;
import dev.bellows.cli.internal.flags.OutputNames;
import dev.bellows.cli.internal.flags.RestrictionFlags;
import dev.bellows.core.BadInputException;
import dev.bellows.core.Question;
import dev.bellows.core.internal.io.GraphFolders;
import dev.bellows.core.io.GraphFile;
import dev.bellows.core.io.GraphSource;
import dev.bellows.core.io.ReadOptions;
import dev.bellows.ingest.internal.GraphLimits;
import dev.bellows.messaging.internal.job.Batch;
import dev.bellows.messaging.internal.job.JobClient;
import dev.bellows.messaging.internal.job.JobInput;
import dev.bellows.messaging.internal.job.ReadAs;
import dev.bellows.messaging.internal.job.ResultKeys;
import dev.bellows.messaging.internal.kafka.Bus;
import dev.bellows.messaging.internal.setup.Role;
import dev.bellows.messaging.internal.setup.SetupCheck;
import dev.bellows.schemas.JobSettings;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code bellows submit}. */
@Command(
    name = "submit",
    description = {
      "Queue graphs on a running pipeline, and print their job ids.",
      "The limits are for each job. A batch that is submitted again gets only the jobs that it lacks.",
      MatrixFlag.HELP
    })
public final class SubmitCommand extends ClientCommand {
  private static final Path STANDARD_INPUT = Path.of("-");

  @Parameters(
      paramLabel = "FILE",
      arity = "1..*",
      description = "Graphs, folders of graphs, or - for standard input.")
  private List<Path> paths;

  @Option(
      names = "--job-id",
      paramLabel = "ID",
      description = "The id for a single graph. Submitting it again makes no second job.")
  private @Nullable String id;

  @Option(
      names = "--name",
      paramLabel = "NAME",
      description = "What to call the job (default: the file's name).")
  private @Nullable String name;

  @Mixin private BatchFlag batchFlag;
  @Mixin private MatrixFlag matrixFlag;
  @Mixin private InitialSolutionFlags initial;
  @Mixin private RestrictionFlags restriction;
  @Mixin private JobFlags jobFlags;
  @Mixin private LimitFlags limitFlags;

  private int created;
  private int found;

  @Override
  int execute() throws IOException {
    ReadOptions reading = jobFlags.reading();
    List<GraphSource> files = graphs(reading);
    matrixFlag.check(files.size(), jobFlags);
    List<JobSettings> matrix = jobFlags.matrix();
    Batch batch =
        batchFlag.batch() == null && matrix.size() > 1 ? Batch.unnamed("batch") : batchFlag.batch();
    checkId(files.size(), batch);
    initial.check(files.size(), matrix.get(0));
    jobFlags.check(restriction, output::warn);
    List<String> names = OutputNames.of(files.stream().map(GraphSource::fileName).toList());
    int exitCode = ExitCode.OK;
    UploadLine progress = new UploadLine(output);
    try (Bus bus = connect();
        JobClient client = new JobClient(bus, progress)) {
      SetupCheck.require(bus, Role.CLIENT);
      for (int graph = 0; graph < files.size(); graph++) {
        GraphSource source = files.get(graph);
        boolean piped = source.file().isEmpty() && !source.isPartOfMore();
        String file = piped ? "-" : source.name();
        String fileName = piped ? "stdin" : source.fileName();
        JobInput input;
        List<JobClient.Receipt> receipts;
        try (progress) {
          String outputName = names.get(graph);
          input =
              JobInput.read(
                  warnings -> {
                    GraphFile read =
                        ReadAs.tell(source.name(), source.read(warnings), output::note);
                    return new JobInput(
                        Objects.requireNonNullElse(name, fileName),
                        read,
                        initial.set(outputName, read, reading, warnings),
                        restriction.of(read, Question.independentSet()));
                  },
                  output::warn);
          progress.begin(fileName);
          receipts =
              batch == null
                  ? List.of(client.submit(id, input, matrix.get(0)))
                  : client.submit(batch, input, matrix);
        } catch (BadInputException | GraphLimits.Exceeded e) {
          output.note("bellows: " + e.getMessage());
          output.result(
              new Report().put("file", file).put("error", String.valueOf(e.getMessage())));
          exitCode = ExitCode.USAGE;
          continue;
        }
        for (int i = 0; i < receipts.size(); i++) {
          print(file, input, receipts.get(i), batch, matrix.get(i));
        }
      }
    }
    if (batch != null) {
      output.note(
          "batch %s: %s new jobs, and %s that were there".formatted(batch.name(), created, found));
    }
    return exitCode;
  }

  private void checkId(int graphs, @Nullable Batch batch) {
    String chosen = id;
    if (chosen == null) {
      return;
    }
    UsageException.ifRefused(() -> JobClient.checkJobId(chosen));
    if (graphs > 1) {
      throw new UsageException("--job-id is for one graph, not " + graphs);
    }
    if (batch != null) {
      throw new UsageException(
          "--job-id does not go with --batch or lists, which choose the ids of their jobs");
    }
  }

  private void print(
      String file,
      JobInput input,
      JobClient.Receipt receipt,
      @Nullable Batch batch,
      JobSettings settings)
      throws IOException {
    Report report =
        new Report()
            .put("file", file)
            .put("job", receipt.job())
            .put("created", receipt.created())
            .putAll(new ResultKeys().readAs(input.readAs()))
            .line("%s", receipt.job());
    if (batch != null) {
      report.putAll(new ResultKeys().batch(batch.name()).settings(settings));
    } else if (!receipt.created()) {
      output.warn(
          "job " + receipt.job() + " was submitted before, and keeps that graph and its settings");
    }
    created += receipt.created() ? 1 : 0;
    found += receipt.created() ? 0 : 1;
    output.result(report);
  }

  private List<GraphSource> graphs(ReadOptions reading) throws IOException {
    List<GraphSource> graphs = new ArrayList<>();
    Function<String, ReadOptions> limited = file -> limitFlags.limits().apply(reading, file);
    // Looked at together, so that a file of weights finds its graph.
    List<Path> files = new ArrayList<>();
    for (Path path : paths) {
      if (path.equals(STANDARD_INPUT)) {
        graphs.addAll(GraphSource.inEach(files, limited));
        files.clear();
        graphs.addAll(standardInput(limited.apply("standard input")));
      } else {
        files.addAll(Files.isDirectory(path) ? filesOf(path, reading) : List.of(path));
      }
    }
    graphs.addAll(GraphSource.inEach(files, limited));
    return graphs;
  }

  private static List<GraphSource> standardInput(ReadOptions reading) throws IOException {
    try {
      return GraphSource.in(System.in, "standard input", reading);
    } catch (GraphLimits.Exceeded e) {
      throw new BadInputException(String.valueOf(e.getMessage()), e);
    }
  }

  /**
   * A batch is a benchmark set, which has notes and tables beside its graphs. Otherwise any file
   * may be a graph.
   */
  private List<Path> filesOf(Path folder, ReadOptions reading) throws IOException {
    List<Path> all = GraphFolders.files(folder, reading);
    if (all.isEmpty()) {
      throw new UsageException(folder + ": the folder holds no files");
    }
    boolean listed =
        batchFlag.batch() != null
            || !jobFlags.combinations().equals(BigInteger.ONE)
            || GraphSource.isRoutingInstance(folder);
    return listed ? List.of(folder) : all;
  }
}
