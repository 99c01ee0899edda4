package dev.bellows.bridge.internal;

import dev.bellows.core.BadInputException;
import dev.bellows.messaging.internal.Bus;
import dev.bellows.messaging.internal.Payloads;
import dev.bellows.messaging.internal.Tail;
import dev.bellows.messaging.internal.Topic;
import dev.bellows.schemas.SolutionRecord;
import java.io.IOException;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Writes to {@code solutions} so that the last record of a job is its best, although a job may be
 * solved twice. All kernels of a job share a partition, so one bridge at a time writes for it.
 */
final class SolutionLedger implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(SolutionLedger.class);

  private final Bus bus;
  private final Tail published;
  private final Map<String, Standing> standings = new HashMap<>();

  private record Standing(long weight, long upperBound) {}

  SolutionLedger(Bus bus) throws IOException {
    this.bus = bus;
    published = Tail.fromStart(bus, Topic.SOLUTIONS);
  }

  /**
   * Completes {@code solution} with {@code set}, and publishes it if it improves on the job's last.
   */
  synchronized void publish(SolutionRecord.Builder solution, BitSet set) throws IOException {
    published.catchUp(this::note);
    String job = solution.getJob();
    Standing last = standings.get(job);
    if (last != null) {
      long bound = Math.min(last.upperBound(), solution.getUpperBound());
      if (solution.getWeight() < last.weight()
          || (solution.getWeight() == last.weight() && bound == last.upperBound())) {
        return;
      }
      solution.setUpperBound(bound).setOptimal(solution.getWeight() == bound);
    }
    solution
        .setMembers(new Payloads(bus, job).write(set.toByteArray()))
        .setTimestamp(System.currentTimeMillis());
    bus.publish(Topic.SOLUTIONS, job, solution.build());
  }

  private void note(ConsumerRecord<String, byte[]> record) throws IOException {
    try {
      SolutionRecord solution = bus.decode(Topic.SOLUTIONS, record);
      standings.put(
          solution.getJob(), new Standing(solution.getWeight(), solution.getUpperBound()));
    } catch (BadInputException e) {
      LOG.warn("Ignoring a solution: {}", e.getMessage());
    }
  }

  @Override
  public synchronized void close() {
    published.close();
  }
}
