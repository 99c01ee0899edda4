package dev.bellows.bench.internal.report;

import dev.bellows.core.internal.io.Release;
import java.lang.management.ManagementFactory;
import java.util.Map;
import java.util.Optional;

/**
 * What has made a row of results.
 *
 * @param version of Bellows, which a peer's row has none of
 */
public record Origin(
    Optional<String> version,
    Optional<?> seed,
    Optional<Integer> threads,
    Optional<String> worker) {
  /** Returns the origin of a run by this process, with 0 for threads that are not known. */
  public static Origin here(boolean peer, long seed, int threads) {
    return new Origin(
        peer ? Optional.empty() : Optional.of(Release.VERSION),
        Optional.of(seed),
        Optional.of(threads).filter(count -> count > 0),
        Optional.of(ManagementFactory.getRuntimeMXBean().getName()));
  }

  /** Adds those of its columns that a row lacks, and returns the row. */
  public Map<String, Optional<?>> addTo(Map<String, Optional<?>> row) {
    row.putIfAbsent("version", version);
    row.putIfAbsent("seed", seed);
    row.putIfAbsent("threads", threads);
    row.putIfAbsent("worker", worker);
    return row;
  }
}
