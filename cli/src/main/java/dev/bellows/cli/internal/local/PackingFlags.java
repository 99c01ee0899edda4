package dev.bellows.cli.internal.local;

import dev.bellows.bench.internal.generate.Auction;
import dev.bellows.bench.internal.generate.Labelling;
import dev.bellows.bench.internal.generate.Packing;
import dev.bellows.bench.internal.generate.WeightLaw;
import dev.bellows.cli.internal.console.UsageException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The sizes of a random set packing. */
final class PackingFlags {
  private static final int MAX_ENTRIES = 1_000_000_000;
  private static final double LEAST_DENSITY = 0.01;
  private static final double MOST_DENSITY = 100;

  @Option(names = "--bids", paramLabel = "N", description = "For auction: how many bids.")
  private @Nullable Integer bids;

  @Option(names = "--items", paramLabel = "M", description = "For auction: how many items.")
  private @Nullable Integer items;

  @Option(
      names = "--items-per-bid",
      paramLabel = "MIN:MAX",
      description = "For auction: the sizes of the bundles (default: ${DEFAULT-VALUE}).")
  private String bundle = "3:11";

  @Option(names = "--points", paramLabel = "N", description = "For labels: how many points.")
  private @Nullable Integer points;

  @Option(
      names = "--density",
      paramLabel = "D",
      description =
          "For labels: how often a small label for each point would cover the map (default: ${DEFAULT-VALUE}).")
  private double density = 0.5;

  Packing auction(WeightLaw law, long seed) {
    int stock = count("--items", items, MAX_ENTRIES);
    Matcher range = Pattern.compile("(\\d{1,9}):(\\d{1,9})").matcher(bundle);
    int least = range.matches() ? Integer.parseInt(range.group(1)) : 0;
    int most = range.matches() ? Integer.parseInt(range.group(2)) : 0;
    if (least < 1 || least > most || most > stock) {
      throw new UsageException(
          "--items-per-bid '%s' is not MIN:MAX with 1 <= MIN <= MAX <= %d, the number of --items"
              .formatted(bundle, stock));
    }
    return Auction.draw(count("--bids", bids, MAX_ENTRIES / most), stock, least, most, law, seed);
  }

  Packing labels(WeightLaw law, long seed) {
    if (!(density >= LEAST_DENSITY && density <= MOST_DENSITY)) {
      throw new UsageException("--density must be 0.01 to 100, not " + density);
    }
    // A label lies in a number of rows that grows with the square of the density.
    double entries = Labelling.CANDIDATES * Math.pow(2 + 10 * density, 2);
    return Labelling.draw(
        count("--points", points, (int) (MAX_ENTRIES / entries)), density, law, seed);
  }

  /** Returns the value of a flag that the model needs. */
  static int count(String flag, @Nullable Integer given, int most) {
    if (given == null) {
      throw new UsageException("this model needs " + flag);
    } else if (given < 0 || given > most) {
      throw new UsageException(flag + " must be 0 to " + most + ", not " + given);
    }
    return given;
  }
}
