package dev.bellows.cli.internal.flags;

import dev.bellows.cli.internal.console.UsageException;
import dev.bellows.core.Question;
import java.math.BigDecimal;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** What ends a search, and how many sets it is to find, in the input's units. */
public final class GoalFlags {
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
      names = "--top",
      paramLabel = "K",
      description =
          "The K heaviest maximal sets. With --output best.sol, the others go to best.2.sol and so on.")
  private @Nullable Integer top;

  /** Returns whether a target, a cutoff or a gap is given. */
  public boolean namesWeight() {
    return Stream.of(target, cutoff, gap).anyMatch(Objects::nonNull);
  }

  /** Returns the question, or refuses flags that cannot be met. */
  public Question question(SetKind kind) {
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
}
