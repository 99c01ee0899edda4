package dev.bellows.bench.internal.soak;

import dev.bellows.bench.internal.generate.Model;
import dev.bellows.core.Graph;
import dev.bellows.core.io.GraphFiles;
import dev.bellows.messaging.internal.job.Indexer;
import dev.bellows.messaging.internal.kafka.Bus;
import dev.bellows.messaging.internal.setup.Role;
import dev.bellows.messaging.internal.wire.Topic;
import dev.bellows.schemas.Job;
import dev.bellows.schemas.JobPhase;
import dev.bellows.schemas.JobSettings;
import dev.bellows.schemas.KernelRecord;
import dev.bellows.schemas.ProgressEvent;
import dev.bellows.schemas.SolutionRecord;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Future;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.TopicPartition;

/**
 * Times whole processes beside few ended jobs and beside many. Those are copies of one real job
 * under other ids, since the fleet would take half an hour over them.
 */
final class HistoryTrial implements Trial {
  private static final int FEW = 1_000;
  private static final int MANY = 100_000;
  private static final int ROUNDS = 3;
  private static final double TARGET_RATIO = 1.5;
  private static final List<String> SMALL_HEAP = List.of("-Xmx256m");

  /** Their records are about as many as the workers leave unindexed at most. */
  private static final int UNINDEXED_JOBS = 100;

  @Override
  public boolean run(ResultChecker checker, long seed, Figures figures)
      throws IOException, InterruptedException {
    Graph graph = Model.DELAUNAY.draw(100, 0, Model.USUAL_WEIGHTS, seed);
    Path file = checker.fleet().folder().resolve("small.graph");
    GraphFiles.writeMetis(graph, file);
    workOff(checker, graph);
    SolutionRecord solution = checker.solutions().iterator().next();
    KernelRecord kernel = checker.awaitKernel(solution.getJob());
    Map<String, Double> few = measure(checker, kernel, solution, graph, file, 0, FEW);
    Map<String, Double> many = measure(checker, kernel, solution, graph, file, FEW, MANY);
    List<String> parts = new ArrayList<>();
    boolean met = true;
    for (Map.Entry<String, Double> before : few.entrySet()) {
      double after = Objects.requireNonNull(many.get(before.getKey()));
      double ratio = after / before.getValue();
      figures.put(before.getKey() + "_seconds", after).put(before.getKey() + "_ratio", ratio);
      parts.add(String.format(Locale.US, "%s %.2f s (%.2f)", before.getKey(), after, ratio));
      met &= ratio <= TARGET_RATIO;
    }
    figures.line(
        "history: beside %d ended jobs, and over the time beside %d: %s",
        MANY, FEW, String.join(", ", parts));
    return met;
  }

  /** Adds the copies {@code from} to {@code to}, and returns the median seconds of each command. */
  private static Map<String, Double> measure(
      ResultChecker checker,
      KernelRecord kernel,
      SolutionRecord solution,
      Graph graph,
      Path file,
      int from,
      int to)
      throws IOException, InterruptedException {
    Bus bus = checker.bus();
    Fleet fleet = checker.fleet();
    copy(bus, kernel, solution, from, to - UNINDEXED_JOBS);
    Indexer.index(bus, 1);
    copy(bus, kernel, solution, to - UNINDEXED_JOBS, to);
    markAsWorkedOff(bus);
    checker.skipToNow();
    Map<String, List<Duration>> times = new LinkedHashMap<>();
    for (int round = 0; round < ROUNDS; round++) {
      String job = "copy-" + (round + 1) * to / (ROUNDS + 1);
      Map<String, Duration> once = new LinkedHashMap<>();
      once.put("status", fleet.time("status", job));
      once.put("result", fleet.time("result", job, "--output", file + ".sol"));
      once.put(
          "submit",
          fleet.time("submit", file.toString(), "--kernel-only", "--job-id", to + "-" + round));
      once.put("workers", workOff(checker, graph));
      once.forEach(
          (name, time) -> times.computeIfAbsent(name, unused -> new ArrayList<>()).add(time));
    }
    Map<String, Double> medians = new LinkedHashMap<>();
    times.forEach(
        (name, all) ->
            medians.put(name, Trial.seconds(all.stream().sorted().toList().get(ROUNDS / 2))));
    return medians;
  }

  /** Returns the time from the start of a reducer and a bridge to the solution of a waiting job. */
  private static Duration workOff(ResultChecker checker, Graph graph)
      throws IOException, InterruptedException {
    checker.submit(graph, JobSettings.newBuilder().setTimeLimitMillis(10_000).build());
    long started = System.nanoTime();
    checker.fleet().hire(SMALL_HEAP, "reducer", "bridge");
    checker.awaitSolutions();
    Duration time = Trial.since(started);
    checker.fleet().dismiss();
    return time;
  }

  private static void copy(Bus bus, KernelRecord kernel, SolutionRecord solution, int from, int to)
      throws IOException {
    List<Future<RecordMetadata>> sent = new ArrayList<>();
    for (int copy = from; copy < to; copy++) {
      String job = "copy-" + copy;
      Job submission = Job.newBuilder(kernel.getSubmission()).setJob(job).build();
      sent.add(bus.send(Topic.GRAPHS, null, job, submission));
      sent.add(
          bus.send(
              Topic.PROGRESS,
              null,
              job,
              ProgressEvent.newBuilder()
                  .setJob(job)
                  .setName("")
                  .setWorker(kernel.getWorker())
                  .setAttempt(1)
                  .setSequence(0)
                  .setPhase(JobPhase.CYCLES)
                  .setElapsedMillis(0)
                  .setReduction(kernel.getReduction())
                  .setTimestamp(kernel.getTimestamp())
                  .build()));
      sent.add(
          bus.send(
              Topic.KERNELS,
              null,
              job,
              KernelRecord.newBuilder(kernel).setJob(job).setSubmission(submission).build()));
      sent.add(
          bus.send(
              Topic.SOLUTIONS, null, job, SolutionRecord.newBuilder(solution).setJob(job).build()));
      if (sent.size() >= FEW || copy == to - 1) {
        for (Future<RecordMetadata> record : sent) {
          bus.await(record);
        }
        sent.clear();
      }
    }
  }

  private static void markAsWorkedOff(Bus bus) throws IOException {
    for (Map.Entry<String, ? extends Topic<?>> group :
        List.of(
            Map.entry(bus.group(Topic.GRAPHS), Topic.GRAPHS),
            Map.entry(bus.group(Topic.KERNELS), Topic.KERNELS),
            Map.entry(bus.prefixed(Role.TIMER_GROUP), Topic.KERNELS))) {
      Map<TopicPartition, OffsetAndMetadata> ends = new HashMap<>();
      bus.offsets()
          .ends(bus.partitions(group.getValue()))
          .forEach((partition, end) -> ends.put(partition, new OffsetAndMetadata(end)));
      if (!bus.offsets().commit(group.getKey(), ends)) {
        throw new IOException("a worker is still in the group " + group.getKey());
      }
    }
  }
}
