package dev.bellows.bench.internal.generate;

import java.util.SplittableRandom;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.LongStream;

/** A distribution of positive vertex weights. */
@FunctionalInterface
public interface WeightLaw {
  int MAX_TRIALS = 1_000_000;

  long next(SplittableRandom random);

  default long[] draw(int count, SplittableRandom random) {
    return LongStream.range(0, count).map(unused -> next(random)).toArray();
  }

  static WeightLaw parse(String text) {
    if (text.equals("unit")) {
      return random -> 1;
    }
    Matcher uniform = Pattern.compile("uniform:(\\d{1,18}):(\\d{1,18})").matcher(text);
    if (uniform.matches()) {
      long min = Long.parseLong(uniform.group(1));
      long max = Long.parseLong(uniform.group(2));
      if (min >= 1 && min <= max) {
        return random -> random.nextLong(min, max + 1);
      }
    }
    Matcher binomial = Pattern.compile("binomial:(\\d{1,9})").matcher(text);
    if (binomial.matches()) {
      int trials = Integer.parseInt(binomial.group(1));
      if (trials >= 1 && trials <= MAX_TRIALS) {
        return random -> Math.max(heads(trials, random), 1);
      }
    }
    throw new IllegalArgumentException(
        "--random-weights '"
            + text
            + "' is not uniform:MIN:MAX with 1 <= MIN <= MAX, binomial:TRIALS with 1 to "
            + MAX_TRIALS
            + " trials, or unit");
  }

  /** Tosses fair coins, 64 at a time. */
  private static long heads(int tosses, SplittableRandom random) {
    long heads = 0;
    for (int left = tosses; left > 0; left -= Long.SIZE) {
      heads += Long.bitCount(random.nextLong() >>> Math.max(Long.SIZE - left, 0));
    }
    return heads;
  }
}
