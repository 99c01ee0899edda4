package dev.bellows.monitor.internal;

import dev.bellows.messaging.internal.job.JobState;
import dev.bellows.messaging.internal.job.StatusKeys;
import dev.bellows.schemas.KernelSize;
import dev.bellows.schemas.StatusRecord;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;

/** Counts the jobs of a board whenever metrics are read. */
final class StatusMeters {
  private StatusMeters() {}

  static void register(StatusBoard board, MeterRegistry meters) {
    for (JobState state : JobState.values()) {
      Gauge.builder("bellows.jobs", count(board, status -> StatusKeys.state(status) == state))
          .description("Jobs in each state")
          .tag("state", state.label())
          .register(meters);
    }
    Gauge.builder("bellows.jobs.stalled", count(board, StatusRecord::getStalled))
        .description("Jobs whose kernel has not shrunk for a whole window")
        .register(meters);
    Gauge.builder("bellows.jobs.silent", count(board, StatusRecord::getSilent))
        .description("Running jobs whose worker has stopped sending events")
        .register(meters);
    Gauge.builder("bellows.jobs.best.kernel.vertices", sum(board, KernelSize::getVertices))
        .description("The vertices in the best kernels of all jobs that have not ended")
        .register(meters);
    Gauge.builder(
            "bellows.jobs.best.kernel.edges", sum(board, size -> Math.max(size.getEdges(), 0)))
        .description("The edges in the best kernels of all jobs that have not ended")
        .register(meters);
  }

  private static Supplier<Number> sum(StatusBoard board, ToLongFunction<KernelSize> size) {
    return () ->
        board.all().stream()
            .filter(status -> !StatusKeys.state(status).ended())
            .flatMap(status -> Stream.ofNullable(status.getBestKernel()))
            .mapToLong(size)
            .sum();
  }

  private static Supplier<Number> count(StatusBoard board, Predicate<StatusRecord> which) {
    return () -> board.all().stream().filter(which).count();
  }
}
