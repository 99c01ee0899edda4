package dev.bellows.cli.internal.flags;

import dev.bellows.cli.internal.console.UsageException;
import dev.bellows.core.BadInputException;
import dev.bellows.core.Question;
import dev.bellows.core.internal.io.InputFiles;
import dev.bellows.core.internal.question.Restriction;
import dev.bellows.core.io.GraphFile;
import dev.bellows.core.io.SolutionFiles;
import dev.bellows.core.io.SolutionFormat;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** What is asked of each graph, in the input's units and ids. */
public final class QuestionFlags {
  @Option(
      names = "--target",
      paramLabel = "W",
      description = "Stop at the first set that weighs at least W.")
  private @Nullable BigDecimal target;

  @Option(
      names = "--cutoff",
      paramLabel = "W",
      description = "Find the best set above W, or prove that there is none.")
  private @Nullable BigDecimal cutoff;

  @Option(
      names = "--gap",
      paramLabel = "P",
      description = "Stop once the gap is at most P percent of the bound.")
  private @Nullable BigDecimal gap;

  @Option(
      names = "--include",
      paramLabel = "FILE",
      description = "The ids, one a line, that must be in the set.")
  private @Nullable Path include;

  @Option(
      names = "--exclude",
      paramLabel = "FILE",
      description = "The ids, one a line, that must not be in the set.")
  private @Nullable Path exclude;

  @Option(
      names = "--top",
      paramLabel = "K",
      description =
          "The K heaviest maximal sets. With --output best.sol, the others go to best.2.sol and so on.")
  private @Nullable Integer top;

  /** Returns what is asked of every graph, or refuses flags that cannot be met. */
  public Question common(SetKind kind, Consumer<String> warnings) throws BadInputException {
    for (Path file : files()) {
      InputFiles.checkReadable(file);
    }
    if (kind == SetKind.COVER
        && Stream.of(target, cutoff, gap, include, exclude).anyMatch(Objects::nonNull)) {
      warnings.accept(
          "--target, --cutoff, --gap, --include and --exclude are about the independent set, not about the cover that it leaves");
    }
    try {
      Question question = kind == SetKind.CLIQUE ? Question.clique() : Question.independentSet();
      question = target == null ? question : question.withTarget(target);
      question = cutoff == null ? question : question.withCutoff(cutoff);
      question = gap == null ? question : question.withGap(gap);
      return top == null ? question : question.withTop(top);
    } catch (IllegalArgumentException e) {
      throw new UsageException(String.valueOf(e.getMessage()));
    }
  }

  /** Returns the files that it reads. */
  public List<Path> files() {
    return Stream.of(include, exclude).filter(Objects::nonNull).toList();
  }

  /** Adds the inclusions and exclusions of one graph, and refuses those that no set can meet. */
  public Question of(GraphFile graph, Question common) throws IOException {
    Question question = common;
    if (exclude != null) {
      question = question.withExcluded(SolutionFiles.read(exclude, graph, SolutionFormat.IDS));
    }
    if (include != null) {
      question = question.withIncluded(SolutionFiles.read(include, graph, SolutionFormat.IDS));
      try {
        var unused = Restriction.of(graph, question);
      } catch (IllegalArgumentException e) {
        throw new BadInputException(include + ": " + e.getMessage(), e);
      }
    }
    return question;
  }
}
