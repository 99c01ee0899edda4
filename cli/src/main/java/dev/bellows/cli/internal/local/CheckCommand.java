package dev.bellows.cli.internal.local;

import dev.bellows.checker.Certificate;
import dev.bellows.checker.Refusal;
import dev.bellows.cli.internal.console.Output;
import dev.bellows.cli.internal.console.Report;
import dev.bellows.cli.internal.console.Weights;
import dev.bellows.cli.internal.flags.CliqueFlag;
import dev.bellows.cli.internal.flags.InputFlags;
import dev.bellows.cli.internal.flags.RestrictionFlags;
import dev.bellows.cli.internal.flags.SeedFlag;
import dev.bellows.cli.internal.flags.SetKind;
import dev.bellows.cli.internal.flags.SolutionFlags;
import dev.bellows.core.Question;
import dev.bellows.core.internal.io.InputFiles;
import dev.bellows.core.io.GraphFile;
import dev.bellows.core.io.GraphFormat;
import dev.bellows.core.io.ReadOptions;
import dev.bellows.messaging.internal.job.CheckedCertificate;
import dev.bellows.messaging.internal.job.ResultKeys;
import java.io.IOException;
import java.io.InputStream;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "check",
    description = {
      "Check a certificate: its set, and its proof of the upper bound.",
      "Give the flags with which the graph was read. The certificate says whether it is about cliques, and what it includes and excludes; if you say so too, both must agree."
    })
public final class CheckCommand implements Callable<Integer> {
  @Parameters(index = "0", paramLabel = "GRAPH", description = "The graph.")
  private Path graphPath;

  @Parameters(index = "1", paramLabel = "FILE", description = "The certificate.")
  private Path certificatePath;

  @Option(
      names = "--kernel",
      paramLabel = "K",
      description = "The kernel that the certificate of a reduction must end with.")
  private @Nullable Path kernelPath;

  @Mixin private SolutionFlags solutionFlags;
  @Mixin private CliqueFlag clique;
  @Mixin private RestrictionFlags restriction;
  @Mixin private InputFlags input;
  @Mixin private SeedFlag seed;
  @Mixin private Output output;

  @Override
  public Integer call() throws IOException {
    ReadOptions reading = input.options(seed.value());
    SetKind kind = clique.kind(solutionFlags, reading);
    InputFiles.checkReadable(certificatePath);
    GraphFile file = output.read(graphPath, reading);
    Question asked =
        restriction.of(
            file, kind == SetKind.CLIQUE ? Question.clique() : Question.independentSet());
    try (InputStream in = InputFiles.open(certificatePath)) {
      CheckedCertificate checked = CheckedCertificate.of(file, in);
      Certificate.Claim claim = checked.proved().claim();
      boolean reduction = claim.problem().equals("reduction");
      require(
          kind == SetKind.INDEPENDENT
              || (kind == SetKind.CLIQUE) == claim.problem().equals("clique"),
          "it is about another problem");
      require(
          restriction.files().isEmpty()
              || (asked.included().equals(CheckedCertificate.set(claim.included()))
                  && asked.excluded().equals(CheckedCertificate.set(claim.excluded()))),
          "it includes or excludes other vertices");
      require(reduction || kernelPath == null, "it is not about a reduction");
      Report report = new Report().put("valid", true).put("problem", claim.problem());
      report.putAll(new ResultKeys().scale(checked.units().scale()).readAs(file));
      output.result(
          conditions(
              reduction ? reduction(checked, report) : bounds(checked, kind, report), claim, file));
      return ExitCode.OK;
    } catch (Refusal e) {
      String reason = String.valueOf(e.getMessage());
      output.result(
          new Report()
              .put("valid", false)
              .putAll(new ResultKeys().error(reason))
              .line("refused: %s", reason));
      return ExitCode.SOFTWARE;
    }
  }

  private static void require(boolean condition, String otherwise) {
    if (!condition) {
      throw new Refusal("step 0 (header): " + otherwise);
    }
  }

  private Report bounds(CheckedCertificate checked, SetKind kind, Report report)
      throws IOException {
    BigDecimal weight = checked.weight();
    report
        .putAll(
            new ResultKeys().bounds(weight, checked.upperBound()).proof(checked.optimal(), null))
        .line(
            "accepted: %s of weight %s, %s",
            checked.proved().claim().problem().equals("clique") ? "a clique" : "an independent set",
            weight,
            checked.optimal()
                ? "which is optimal"
                : "and the upper bound "
                    + checked.upperBound().toPlainString()
                    + Weights.caveat(checked.units().scale()));
    if (kind == SetKind.COVER) {
      BitSet set = CheckedCertificate.set(checked.proved().set());
      BigDecimal cover = solutionFlags.coverWeight(set, checked.file()).orElseThrow();
      BigDecimal least = cover.add(weight).subtract(checked.upperBound());
      report
          .putAll(new ResultKeys().coverWeight(cover))
          .put("cover_lower_bound", least)
          .line("its cover weighs %s, and none less than %s", cover, least);
    }
    return report;
  }

  private Report reduction(CheckedCertificate checked, Report report) throws IOException {
    Certificate proved = checked.proved();
    if (kernelPath != null) {
      GraphFile kernel =
          output.read(kernelPath, ReadOptions.defaults().withFormat(GraphFormat.METIS));
      if (!proved.kernel().isSameAs(CheckedCertificate.forChecker(kernel.graph()))) {
        throw new Refusal("the last step: it ends with another graph than " + kernelPath);
      }
    }
    return report
        .put("offset", checked.upperBound())
        .put("kernel_vertices", proved.left())
        .put("kernel_checked", kernelPath != null)
        .line(
            "accepted: the optimum is at most %s plus that of %s",
            checked.upperBound(),
            kernelPath == null
                ? "a kernel of " + proved.left() + " vertices, which --kernel compares with a file"
                : kernelPath);
  }

  private static Report conditions(Report report, Certificate.Claim claim, GraphFile file) {
    List<String> included = IntStream.of(claim.included()).mapToObj(file::idOf).toList();
    List<String> excluded = IntStream.of(claim.excluded()).mapToObj(file::idOf).toList();
    report.put("included", included).put("excluded", excluded);
    return included.isEmpty() && excluded.isEmpty()
        ? report
        : report.line(
            "this holds only with %d vertices included and %d excluded, which --json lists",
            included.size(), excluded.size());
  }
}
