package dev.bellows.messaging.internal.worker;

import dev.bellows.core.Graph;
import dev.bellows.messaging.internal.index.KeyedLog;
import dev.bellows.messaging.internal.kafka.Log;
import dev.bellows.messaging.internal.payload.Payloads;
import dev.bellows.messaging.internal.payload.Problem;
import dev.bellows.messaging.internal.solution.CheckedSet;
import dev.bellows.messaging.internal.solution.SolutionLedger;
import dev.bellows.messaging.internal.submission.Ledger;
import dev.bellows.messaging.internal.submission.Submission;
import dev.bellows.messaging.internal.wire.Topic;
import dev.bellows.schemas.DeadLetter;
import dev.bellows.schemas.GraphData;
import dev.bellows.schemas.Job;
import dev.bellows.schemas.JobPhase;
import dev.bellows.schemas.KernelRecord;
import dev.bellows.schemas.ProgressEvent;
import dev.bellows.schemas.ReductionState;
import java.io.IOException;
import java.time.Duration;
import java.util.BitSet;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.CancellationException;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/**
 * A reducer or a bridge that takes turns in place of the threads of {@link JobLoop}. Its queue,
 * orders and ledgers are the real ones; its kernels and sets are drawn by lot.
 */
final class SimulatedWorker implements Simulation.Actor {
  private static final Duration LEASE = Duration.ofSeconds(2);
  private static final Duration EPOCH_INTERVAL = Duration.ofSeconds(1);

  private final Log log;
  private final Topic<?> topic;
  private final String name;
  private final SplittableRandom random;
  private final WorkQueue queue;
  private final KeyedLog orders;
  private final KeyedLog results;
  private long verifiedAt;
  private WorkQueue.Taken taken;
  private Attempt attempt;
  private Job job;
  private Ledger<KernelRecord> kernels;
  private SolutionLedger solutions;

  SimulatedWorker(Log log, Topic<?> topic, String name, SplittableRandom random)
      throws IOException {
    this.log = log;
    this.topic = topic;
    this.name = name;
    this.random = random;
    orders = new KeyedLog(log, Orders.topics(topic));
    results = new KeyedLog(log, List.of(Topic.KERNELS, Topic.SOLUTIONS));
    queue = new WorkQueue(log, topic, name, LEASE);
  }

  @Override
  public void step() throws IOException {
    try {
      if (log.hasPassed(EPOCH_INTERVAL, verifiedAt)) {
        queue.verify();
        verifiedAt = log.nanos();
      }
      if (taken == null ? takeUp() : work()) {
        letGo(true);
      }
    } catch (CancellationException e) {
      letGo(endWithLetter(true));
    } catch (IOException e) {
      letGo(e instanceof Ledger.Superseded);
    }
  }

  private void letGo(boolean dealtWith) {
    if (taken != null && (dealtWith || (attempt != null && attempt.orders().isSettled()))) {
      queue.finish(taken);
    } else if (taken != null) {
      queue.release(taken, false);
    }
    taken = null;
    attempt = null;
  }

  private boolean takeUp() throws IOException {
    taken = queue.take().orElse(null);
    if (taken == null) {
      return false;
    }
    orders.keepUp(taken.record().key(), List.of(Topic.CONTROL, Topic.FAILURES));
    attempt =
        new Attempt(
            log, name, taken.lease().getAttempt(), new Orders(orders, topic, taken.record()));
    attempt.orders().update();
    attempt.requireActive();
    SpecificRecord value = log.decode(topic, taken.record());
    job = value instanceof KernelRecord kernel ? kernel.getSubmission() : (Job) value;
    results.keepUp(job.getJob(), List.of(Topic.KERNELS, Topic.SOLUTIONS));
    if (value instanceof KernelRecord) {
      solutions = new SolutionLedger(results, Submission.of(job));
      return solutions.hasEnded();
    }
    kernels = Ledger.ofKernels(results, Topic.KERNELS, Submission.of(job));
    kernels.mend();
    return kernels.best().isPresent();
  }

  /** A worker that wakes may publish before its loop has found out that the lease is gone. */
  private boolean work() throws IOException {
    if (random.nextBoolean() && !queue.hold(taken, false)) {
      attempt.abandon();
    }
    attempt.requireActive();
    attempt.report(
        ProgressEvent.newBuilder()
            .setName(job.getName())
            .setElapsedMillis(0)
            .setReduction(reduction(3))
            .setPhase(solutions == null ? JobPhase.CYCLES : JobPhase.SOLVING));
    if (random.nextInt(40) == 0) {
      return endWithLetter(false);
    }
    boolean last = random.nextInt(3) == 0;
    if (solutions != null) {
      Graph graph = new Payloads(log, job.getJob()).read(job.getGraph());
      CheckedSet set =
          CheckedSet.of(
              job,
              Problem.of(graph),
              BitSet.valueOf(new long[] {random.nextInt(1 << graph.vertexCount())}),
              graph.totalWeight() + random.nextInt(2));
      set.record()
          .setComplete(last)
          .setSolver("lot")
          .setKernel("")
          .setReduction(reduction(3))
          .setElapsedMillis(0)
          .setWorker(name);
      solutions.offer(set);
    } else if (last) {
      kernels.catchUp();
      if (kernels.best().isEmpty()) {
        int vertices = random.nextInt(4);
        kernels.write(
            new KernelRecord(
                job.getJob(),
                "",
                new GraphData(vertices, 0L, null, null),
                reduction(vertices),
                List.of(),
                job,
                name,
                attempt.number(),
                log.millis()));
      }
    }
    return last;
  }

  /** The version tells the checks whose job it is, which no safeguard looks at. */
  private ReductionState reduction(int vertices) {
    return new ReductionState(vertices, 0L, 0L, 0L, 0, 0L, List.of(), null, job.getName(), 1);
  }

  private boolean endWithLetter(boolean cancelled) {
    try {
      if (attempt.abandoned() || attempt.isSettled()) {
        return false;
      }
      SpecificRecord value = log.decode(topic, taken.record());
      String of =
          (value instanceof KernelRecord kernel ? kernel.getSubmission() : (Job) value).getName();
      ConsumerRecord<String, byte[]> record = taken.record();
      DeadLetters.publish(
          orders,
          new DeadLetter(
              record.key(),
              of,
              true,
              cancelled,
              record.topic(),
              record.partition(),
              record.offset(),
              null,
              name,
              attempt.number(),
              log.millis(),
              attempt.orders().submissionId()));
      return true;
    } catch (IOException e) {
      return false;
    }
  }
}
