package dev.bellows.cli.internal.client;

import dev.bellows.cli.internal.cluster.JobFlags;
import dev.bellows.cli.internal.cluster.LimitFlags;
import dev.bellows.cli.internal.console.Report;
import dev.bellows.cli.internal.console.UploadLine;
import dev.bellows.cli.internal.console.UsageException;
import dev.bellows.core.BadInputException;
import dev.bellows.core.internal.io.GraphFolders;
import dev.bellows.core.internal.io.InputFiles;
import dev.bellows.core.io.GraphFile;
import dev.bellows.core.io.ReadOptions;
import dev.bellows.ingest.internal.GraphLimits;
import dev.bellows.ingest.internal.Intake;
import dev.bellows.messaging.internal.job.JobClient;
import dev.bellows.messaging.internal.kafka.Bus;
import dev.bellows.messaging.internal.setup.Role;
import dev.bellows.messaging.internal.setup.SetupCheck;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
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
      "The time limit is for each graph."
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

  @Mixin private JobFlags jobFlags;
  @Mixin private LimitFlags limitFlags;

  @Override
  int execute() throws IOException {
    Intake intake = jobFlags.intake();
    List<Path> files = files(intake.reading());
    String chosen = id;
    if (chosen != null) {
      UsageException.ifRefused(() -> JobClient.checkJobId(chosen));
      if (files.size() > 1) {
        throw new UsageException("--job-id is for one graph, not " + files.size());
      }
    }
    int exitCode = ExitCode.OK;
    UploadLine progress = new UploadLine(output);
    try (Bus bus = connect();
        JobClient client = new JobClient(bus, progress)) {
      SetupCheck.require(bus, Role.CLIENT);
      for (Path file : files) {
        Report report = new Report().put("file", file.toString());
        try (progress) {
          submit(file, intake, client, progress, report);
        } catch (BadInputException | GraphLimits.Exceeded e) {
          output.note("bellows: " + e.getMessage());
          report.put("error", String.valueOf(e.getMessage()));
          exitCode = ExitCode.USAGE;
        }
        output.result(report);
      }
    }
    return exitCode;
  }

  private void submit(
      Path file, Intake intake, JobClient client, UploadLine progress, Report report)
      throws IOException {
    GraphFile input = read(file, intake.reading());
    String fileName = file.equals(STANDARD_INPUT) ? "stdin" : String.valueOf(file.getFileName());
    progress.begin(fileName);
    JobClient.Receipt receipt =
        client.submit(id, Objects.requireNonNullElse(name, fileName), input, intake.settings());
    if (!receipt.created()) {
      output.warn(
          "job " + receipt.job() + " was submitted before, and keeps that graph and its settings");
    }
    report.put("job", receipt.job()).put("created", receipt.created()).line("%s", receipt.job());
  }

  private GraphFile read(Path file, ReadOptions reading) throws IOException {
    GraphLimits limits = limitFlags.limits();
    if (file.equals(STANDARD_INPUT)) {
      return limits.read(System.in, "standard input", reading, output::warn);
    }
    try (InputStream in = InputFiles.open(file)) {
      limits.checkBytes(Files.size(file), file.toString());
      return limits.read(in, file.toString(), reading, output::warn);
    }
  }

  private List<Path> files(ReadOptions reading) throws IOException {
    List<Path> files = new ArrayList<>();
    for (Path path : paths) {
      List<Path> found =
          Files.isDirectory(path) ? GraphFolders.files(path, reading) : List.of(path);
      if (found.isEmpty()) {
        throw new UsageException(path + ": the folder holds no files");
      }
      files.addAll(found);
    }
    return files;
  }
}
