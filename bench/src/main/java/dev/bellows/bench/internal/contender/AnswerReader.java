package dev.bellows.bench.internal.contender;

import dev.bellows.bench.internal.runner.Program;
import dev.bellows.core.BadInputException;
import dev.bellows.core.io.GraphFile;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Takes a peer's answer from its solution file and its output.
 *
 * @param format that of the solution file, or null if the peer writes none
 * @param weight finds the weight in the output
 * @param bound finds the upper bound in the output
 * @param proof is found in the output of a run that has proved its answer
 */
public record AnswerReader(
    @Nullable SetFormat format,
    @Nullable Pattern weight,
    @Nullable Pattern bound,
    @Nullable Pattern proof) {
  private static final Pattern NUMBER = Pattern.compile("\\d+(\\.\\d*)?([eE][-+]?\\d{1,2})?");

  /** Solvers that compute in floating point print 70.9999999 for 71. */
  private static final BigDecimal TOLERANCE = new BigDecimal("1e-6");

  /** Returns the answer of a peer that ended well, which must have one. */
  Answer afterExit(Program.Result result, Path solution, GraphFile file) throws IOException {
    Optional<Long> reported = number(result, weight, "--peer-weight");
    long found;
    if (format == null) {
      found =
          reported.orElseThrow(
              () -> new IOException("--peer-weight is not in its output: " + result.lastLine()));
    } else if (Files.exists(solution)) {
      found = format.weigh(solution, file.graph());
    } else {
      throw new IOException("it wrote no {solution}: " + result.lastLine());
    }
    if (reported.orElse(found) != found) {
      throw new IOException("its set weighs " + found + ", but it says " + reported.get());
    }
    boolean proved = proof != null && proof.matcher(result.output()).find();
    return answer(
        file,
        found,
        format != null,
        proved ? Optional.of(found) : number(result, bound, "--peer-bound"));
  }

  /**
   * Returns what a peer had found when it was killed. Its last line and its file may be cut off.
   */
  Optional<Answer> afterKill(Program.Result result, Path solution, GraphFile file)
      throws IOException {
    Program.Result whole = result.withoutUnfinishedLine();
    Optional<Long> written = weighIfWhole(solution, file);
    Optional<Long> reported = number(whole, weight, "--peer-weight");
    Optional<Long> found = reported.filter(w -> w > written.orElse(-1L)).or(() -> written);
    if (found.isEmpty()) {
      return Optional.empty();
    }
    return Optional.of(
        answer(file, found.get(), found.equals(written), number(whole, bound, "--peer-bound")));
  }

  private Optional<Long> weighIfWhole(Path solution, GraphFile file) throws IOException {
    if (format == null || !Files.exists(solution) || Files.size(solution) == 0) {
      return Optional.empty();
    }
    try {
      return Optional.of(format.weigh(solution, file.graph()));
    } catch (BadInputException cutOff) {
      return Optional.empty();
    }
  }

  private static Answer answer(GraphFile file, long found, boolean verified, Optional<Long> limit)
      throws IOException {
    if (limit.orElse(found) < found) {
      throw new IOException("its bound " + limit.get() + " is below its weight " + found);
    }
    return Answer.of(file.scale(), found, verified, limit, Optional.empty());
  }

  /** The peer's weights are whole, so a bound holds rounded down. */
  private static Optional<Long> number(
      Program.Result result, @Nullable Pattern pattern, String flag) throws IOException {
    Optional<String> text = Optional.ofNullable(pattern).flatMap(result::lastMatch);
    if (text.isPresent() && !NUMBER.matcher(text.get()).matches()) {
      throw new IOException(flag + " finds '" + text.get() + "', which is no weight");
    }
    return text.map(
        number ->
            new BigDecimal(number)
                .add(TOLERANCE)
                .min(BigDecimal.valueOf(Long.MAX_VALUE))
                .setScale(0, RoundingMode.FLOOR)
                .longValueExact());
  }
}
