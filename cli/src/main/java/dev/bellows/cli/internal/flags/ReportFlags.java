package dev.bellows.cli.internal.flags;

import dev.bellows.bench.internal.report.ResultsFolder;
import dev.bellows.bench.internal.solve.BatchReport;
import dev.bellows.bench.internal.solve.Reference;
import dev.bellows.bench.internal.solve.ReferenceFile;
import dev.bellows.cli.internal.console.Output;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags of every command that writes tables and plots. */
public final class ReportFlags {
  @Option(names = "--overwrite", description = "Replace other results in the folder of --out.")
  private boolean overwrite;

  @Option(
      names = "--reference",
      paramLabel = "FILE",
      description = "Check the answers against this TSV of instance, best and proven.")
  private @Nullable Path reference;

  public boolean overwrite() {
    return overwrite;
  }

  public boolean hasReference() {
    return reference != null;
  }

  public Map<String, Reference> references() throws IOException {
    return reference == null ? Map.of() : ReferenceFile.read(reference);
  }

  public void warnOfUnlisted(
      List<String> graphs, Map<String, Reference> references, Output output) {
    List<String> unlisted = graphs.stream().filter(name -> !references.containsKey(name)).toList();
    if (reference != null && !unlisted.isEmpty()) {
      output.warn(reference + " does not list " + String.join(", ", unlisted));
    }
  }

  /** Writes the report of some jobs, and returns whether none of their results is refuted. */
  public boolean write(
      BatchReport report, Map<String, Reference> references, ResultsFolder folder, Output output)
      throws IOException {
    warnOfUnlisted(report.graphs(), references, output);
    folder.write(report.files());
    List<String> contradictions = report.contradictions();
    contradictions.forEach(message -> output.note("contradiction: " + message));
    return contradictions.isEmpty();
  }
}
