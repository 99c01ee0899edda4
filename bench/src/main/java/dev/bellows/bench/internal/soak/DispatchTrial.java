package dev.bellows.bench.internal.soak;

import dev.bellows.bench.internal.generate.Model;
import dev.bellows.core.Graph;
import dev.bellows.schemas.JobSettings;
import dev.bellows.schemas.KernelRecord;
import dev.bellows.schemas.SolutionRecord;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/**
 * Batches of jobs that use up their time limits, beside one ideal queue for each kind of worker.
 */
final class DispatchTrial implements Trial {
  private static final int WORKERS = 4;
  private static final double TARGET_RATIO = 1.15;
  private static final long TARGET_WAIT_MILLIS = 2_000;

  /** The milliseconds for which a job is reduced, and solved. */
  record Length(long reducing, long solving) {}

  /** One job's time with one kind of worker, in ms since 1970. */
  record Stay(long ready, long start, long end) {}

  @Override
  public boolean run(ResultChecker checker, long seed, Figures figures)
      throws IOException, InterruptedException {
    SplittableRandom random = new SplittableRandom(seed);

    // Eight optimizing compilers would take two fifths of a machine with 2 cores.
    checker
        .fleet()
        .hire(
            List.of("-XX:TieredStopAtLevel=1"),
            Stream.of("reducer", "bridge")
                .flatMap(service -> Collections.nCopies(WORKERS, service).stream())
                .toArray(String[]::new));
    // No solver proves this one, and no rule empties it.
    Graph graph = Model.GNM.draw(600, 9_000, Model.USUAL_WEIGHTS, seed);
    Map<String, List<Length>> batches = new LinkedHashMap<>();
    batches.put(
        "mixed",
        Stream.generate(
                () -> new Length(random.nextLong(2_000, 8_000), random.nextLong(2_000, 8_000)))
            .limit(20)
            .toList());
    List<Length> oneLong = new ArrayList<>(Collections.nCopies(24, new Length(2_000, 2_000)));
    oneLong.set(1, new Length(20_000, 20_000));
    batches.put("one_long", oneLong);
    batches.put("few", Collections.nCopies(WORKERS - 1, new Length(4_000, 4_000)));
    // Eight new JVMs on a few cores would mostly measure their compilers.
    submit(checker, graph, Collections.nCopies(2 * WORKERS, new Length(3_000, 3_000)));
    boolean met = true;
    List<String> parts = new ArrayList<>();
    for (Map.Entry<String, List<Length>> batch : batches.entrySet()) {
      long started = System.currentTimeMillis();
      Set<String> jobs = submit(checker, graph, batch.getValue());
      List<Stay> reducing = new ArrayList<>();
      List<Stay> solving = new ArrayList<>();
      for (SolutionRecord solution : checker.solutions()) {
        if (jobs.contains(solution.getJob())) {
          KernelRecord kernel = checker.awaitKernel(solution.getJob());
          long reduced = kernel.getReduction().getElapsedMillis();
          reducing.add(
              new Stay(
                  kernel.getSubmission().getTimestamp(),
                  kernel.getTimestamp() - reduced,
                  kernel.getTimestamp()));
          solving.add(
              new Stay(
                  kernel.getTimestamp(),
                  solution.getTimestamp() - (solution.getElapsedMillis() - reduced),
                  solution.getTimestamp()));
        }
      }
      double ratio =
          (double) (solving.stream().mapToLong(Stay::end).max().orElseThrow() - started)
              / ideal(batch.getValue(), WORKERS);
      long wait =
          Math.max(
              longestWaitBesideAnIdleWorker(reducing, WORKERS),
              longestWaitBesideAnIdleWorker(solving, WORKERS));
      figures
          .put(batch.getKey() + "_ratio", ratio)
          .put(batch.getKey() + "_wait_seconds", Duration.ofMillis(wait));
      parts.add(String.format(Locale.US, "%s %.3f and %.2f s", batch.getKey(), ratio, wait / 1e3));
      met &= ratio <= TARGET_RATIO && wait <= TARGET_WAIT_MILLIS;
    }
    figures.line(
        "dispatch: time over an ideal queue's, and the longest wait beside an idle worker: %s",
        String.join("; ", parts));
    return met;
  }

  private static Set<String> submit(ResultChecker checker, Graph graph, List<Length> batch)
      throws IOException {
    Set<String> jobs = new HashSet<>();
    for (Length length : batch) {
      jobs.add(
          checker.submit(
              graph,
              JobSettings.newBuilder()
                  .setTimeLimitMillis(3_600_000)
                  .setReduceTimeMillis(length.reducing())
                  .setSolveTimeMillis(length.solving())
                  .setSolver("local-search")
                  .setStopOnStall(false)
                  .setThreads(1)
                  .build()));
    }
    checker.awaitSolutions();
    return jobs;
  }

  /** Returns the time of a batch if each job goes, at no cost, to the first worker that is free. */
  static long ideal(List<Length> batch, int workers) {
    PriorityQueue<Long> free = new PriorityQueue<>(Collections.nCopies(workers, 0L));
    List<Stay> kernels = new ArrayList<>();
    for (Length job : batch) {
      long end = free.remove() + job.reducing();
      free.add(end);
      kernels.add(new Stay(end, end, end + job.solving()));
    }
    kernels.sort(Comparator.comparingLong(Stay::ready));
    free = new PriorityQueue<>(Collections.nCopies(workers, 0L));
    for (Stay kernel : kernels) {
      free.add(Math.max(free.remove(), kernel.ready()) + kernel.end() - kernel.start());
    }
    return Collections.max(free);
  }

  /** Returns the longest unbroken time in which one job has waited and some worker has had none. */
  static long longestWaitBesideAnIdleWorker(List<Stay> stays, int workers) {
    long[] moments =
        stays.stream()
            .flatMapToLong(stay -> LongStream.of(stay.ready(), stay.start(), stay.end()))
            .distinct()
            .sorted()
            .toArray();
    long longest = 0;
    for (Stay job : stays) {
      long run = 0;
      for (int i = 0; i + 1 < moments.length; i++) {
        long now = moments[i];
        boolean wasted =
            job.ready() <= now
                && now < job.start()
                && stays.stream().filter(stay -> stay.start() <= now && now < stay.end()).count()
                    < workers;
        run = wasted ? run + moments[i + 1] - now : 0;
        longest = Math.max(longest, run);
      }
    }
    return longest;
  }
}
