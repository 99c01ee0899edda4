package dev.bellows.monitor.internal;

import dev.bellows.messaging.internal.payload.JobInputs;
import dev.bellows.messaging.internal.wire.Topic;
import dev.bellows.monitor.internal.TopologyDriver.Event;
import dev.bellows.schemas.Blob;
import dev.bellows.schemas.Control;
import dev.bellows.schemas.ControlAction;
import dev.bellows.schemas.DeadLetter;
import dev.bellows.schemas.GraphData;
import dev.bellows.schemas.Job;
import dev.bellows.schemas.JobPhase;
import dev.bellows.schemas.JobSettings;
import dev.bellows.schemas.KernelRecord;
import dev.bellows.schemas.ProgressEvent;
import dev.bellows.schemas.ReductionState;
import dev.bellows.schemas.SolutionRecord;
import dev.bellows.schemas.SolveMode;
import java.nio.ByteBuffer;
import java.util.List;

/** Makes the events of a job of 1,000 vertices. Times are in ms since its submission. */
record Story(long submitted, SolveMode mode) {
  static final long START = 1_800_000_000_000L;

  static Story usual() {
    return new Story(START, SolveMode.BRIDGE);
  }

  private Job submission() {
    JobSettings settings =
        JobSettings.newBuilder().setTimeLimitMillis(60_000).setSolveMode(mode).build();
    return JobInputs.record(
        "job", "a.graph", settings, new GraphData(1000, 3000L, null, null), submitted);
  }

  private static ReductionState state(long elapsed, int vertices) {
    return new ReductionState(vertices, 3L * vertices, 7L, elapsed, 0, elapsed, List.of(), null);
  }

  Event job() {
    return new Event(Topic.GRAPHS, submission(), submitted);
  }

  Event removal(long time) {
    return new Event(Topic.GRAPHS, null, submitted + time);
  }

  Event reducing(long time, int vertices) {
    return reducing(time, 1, time, vertices);
  }

  Event reducing(long time, int attempt, long elapsed, int vertices) {
    return progress(
        time, "reducer-" + attempt, attempt, JobPhase.CYCLES, state(elapsed, vertices), null);
  }

  Event solving(long time, long weight) {
    return progress(time, "bridge", 1, JobPhase.SOLVING, state(1000, 400), weight);
  }

  private Event progress(
      long time, String worker, int attempt, JobPhase phase, ReductionState state, Long weight) {
    long when = submitted + time;
    return new Event(
        Topic.PROGRESS,
        new ProgressEvent("job", "", worker, attempt, time, phase, time, state, weight, when, null),
        when);
  }

  Event kernel(Topic<KernelRecord> topic, long time, int vertices) {
    long when = submitted + time;
    List<Blob> traces = List.of(new Blob(1L, ByteBuffer.allocate(1), null));
    GraphData graph = new GraphData(vertices, 0L, null, null);
    return new Event(
        topic,
        new KernelRecord(
            "job", "k", graph, state(time, vertices), traces, submission(), "reducer-1", 1, when),
        when);
  }

  Event solution(long time, long weight, boolean complete) {
    long when = submitted + time;
    return new Event(
        Topic.SOLUTIONS,
        SolutionRecord.newBuilder()
            .setJob("job")
            .setName("")
            .setVertices(1000)
            .setEdges(3000)
            .setMembers(new Blob(1L, ByteBuffer.allocate(1), null))
            .setWeight(weight)
            .setUpperBound(100)
            .setOptimal(weight == 100)
            .setComplete(complete)
            .setSolver("auto")
            .setKernel("k")
            .setReduction(state(1000, 400))
            .setElapsedMillis(time)
            .setWorker("bridge")
            .setTimestamp(when)
            .build(),
        when);
  }

  Event letter(long time, boolean ends, boolean cancelled) {
    long when = submitted + time;
    return new Event(
        Topic.DEAD_LETTERS,
        new DeadLetter("job", "no heap", ends, cancelled, "t", 0, 0L, null, "reducer-9", 3, when),
        when);
  }

  Event order(long time, ControlAction action) {
    return new Event(Topic.CONTROL, new Control("job", action, submitted + time), submitted + time);
  }
}
