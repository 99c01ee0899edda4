package dev.bellows.messaging.internal.payload;

import dev.bellows.core.BadInputException;
import dev.bellows.core.Question;
import dev.bellows.core.internal.question.Decimals;
import dev.bellows.core.internal.question.Thresholds;
import dev.bellows.core.io.WeightScale;
import dev.bellows.schemas.Job;
import dev.bellows.schemas.JobSettings;
import java.math.BigDecimal;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The target, cutoff, gap and ranks that a job's settings ask for, in the units of its file. */
public final class Goals {
  private static final Pattern DECIMAL = Pattern.compile("-?\\d+(\\.\\d+)?");

  private Goals() {}

  /** Puts all of {@code question} into the settings that is not about particular vertices. */
  public static JobSettings.Builder set(JobSettings.Builder settings, Question question) {
    question.target().map(Goals::text).ifPresent(settings::setTarget);
    question.cutoff().map(Goals::text).ifPresent(settings::setCutoff);
    question.gap().map(Goals::text).ifPresent(settings::setGap);
    question.top().ifPresent(settings::setTop);
    return settings;
  }

  /** Equal numbers get one text, so that they make one job of a batch. */
  static String text(BigDecimal number) {
    return Decimals.plain(number).toPlainString();
  }

  /** Returns what a job asks of its graph, or says what is wrong with that. */
  public static Thresholds of(Job job) throws BadInputException {
    JobSettings settings = job.getSettings();
    Question question = Question.independentSet();
    try {
      if (settings.getTarget() != null) {
        question = question.withTarget(number(settings.getTarget(), "target"));
      }
      if (settings.getCutoff() != null) {
        question = question.withCutoff(number(settings.getCutoff(), "cutoff"));
      }
      if (settings.getGap() != null) {
        question = question.withGap(number(settings.getGap(), "gap"));
      }
      if (settings.getTop() != null) {
        question = question.withTop(settings.getTop());
      }
    } catch (IllegalArgumentException e) {
      throw new BadInputException(String.valueOf(e.getMessage()), e);
    }
    return new Thresholds(
        question, JobInputs.scale(job), number(job.getWeightConstant(), "weight constant"));
  }

  /** Like {@link #of}, for showing. A job that it refuses fails, and must still be listed. */
  public static Thresholds shown(Job job) {
    try {
      return of(job);
    } catch (BadInputException reportedByTheReducer) {
      return units(job.getWeightUnit(), job.getRoundingError(), job.getWeightConstant());
    }
  }

  /** Returns no more than the way from a record's weights to those of the file. */
  public static Thresholds units(String unit, String roundingError, String constant) {
    return new Thresholds(
        Question.independentSet(),
        JobInputs.shownScale(unit, roundingError),
        shownNumber(constant).orElse(BigDecimal.ZERO));
  }

  /** Returns a number of a record, unless it has none that can be read. */
  public static Optional<BigDecimal> shownNumber(@Nullable String text) {
    return Optional.ofNullable(text)
        .filter(
            given ->
                given.length() <= 2 * WeightScale.MAX_DIGITS && DECIMAL.matcher(given).matches())
        .map(BigDecimal::new);
  }

  static BigDecimal number(String text, String what) throws BadInputException {
    return shownNumber(text)
        .orElseThrow(
            () ->
                new BadInputException(
                    "the " + what + " is not a plain decimal number such as 0.01"));
  }

  /** Returns whether less than a proof of the optimum can end the job. */
  public static boolean mayEndEarly(Thresholds goal) {
    return goal.question().top().isEmpty()
        && (goal.mayStopEarly() || goal.question().cutoff().isPresent());
  }
}
