package dev.bellows.messaging.internal.worker;

import dev.bellows.schemas.Lease;
import dev.bellows.schemas.LeaseSnapshot;
import dev.bellows.schemas.LeaseState;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Who works on which record of a queue. Kafka has no conditional write, but all readers of one
 * partition see one order. So each change states what it rests on, and counts only if that still
 * holds when its turn comes.
 *
 * <p>A partition's records are taken in order, so its frontier and the open leases say all.
 */
final class LeaseTable {
  private final List<Long> frontiers = new ArrayList<>();

  /** The basis of each is the offset of the last word on it. */
  private final Map<Slot, Lease> open = new LinkedHashMap<>();

  /** The place of a record in its queue. */
  record Slot(int partition, long offset) {
    static Slot of(Lease lease) {
      return new Slot(lease.getPartition(), lease.getOffset());
    }
  }

  LeaseTable() {}

  LeaseTable(LeaseSnapshot snapshot) {
    frontiers.addAll(snapshot.getFrontiers());
    snapshot.getOpen().forEach(lease -> open.put(Slot.of(lease), lease));
  }

  LeaseSnapshot snapshot(long upTo) {
    return new LeaseSnapshot(upTo, List.copyOf(frontiers), open());
  }

  /** Returns the offset before which all records have been taken. */
  long frontier(int partition) {
    return partition < frontiers.size() ? frontiers.get(partition) : 0;
  }

  List<Lease> open() {
    return List.copyOf(open.values());
  }

  @Nullable Lease get(Slot slot) {
    return open.get(slot);
  }

  /** Returns whether the attempt of {@code lease} is the one that has its record. */
  boolean stands(Lease lease) {
    Lease present = open.get(Slot.of(lease));
    return present != null
        && present.getState() == LeaseState.HELD
        && isSameAttempt(present, lease);
  }

  /** Applies the change at {@code offset} of the lease topic, and returns whether it counts. */
  boolean apply(Lease change, long offset) {
    Slot slot = Slot.of(change);
    Lease present = open.get(slot);
    boolean done = change.getState() == LeaseState.DONE;
    if (change.getOffset() >= frontier(slot.partition())) {
      // Its writer has found nothing to do from its basis on, which must leave no gap.
      if (change.getBasis() > frontier(slot.partition())) {
        return false;
      }
      while (frontiers.size() <= slot.partition()) {
        frontiers.add(0L);
      }
      frontiers.set(slot.partition(), change.getOffset() + 1);
    } else if (present == null
        || !(done || isSameAttempt(present, change) || succeeds(change, present))) {
      return false;
    }
    if (done) {
      open.remove(slot);
    } else if (change.getState() == LeaseState.RETURNED) {
      open.put(
          slot,
          Lease.newBuilder(change).setAttempt(change.getAttempt() - 1).setBasis(offset).build());
    } else {
      open.put(slot, changed(change, change.getState(), change.getDeaths(), offset));
    }
    return true;
  }

  static Lease changed(Lease lease, LeaseState state, int deaths, long basis) {
    return new Lease(
        lease.getPartition(),
        lease.getOffset(),
        state,
        lease.getWorker(),
        lease.getAttempt(),
        deaths,
        lease.getMillis(),
        basis);
  }

  private static boolean isSameAttempt(Lease present, Lease change) {
    return present.getAttempt() == change.getAttempt()
        && present.getWorker().equals(change.getWorker());
  }

  private static boolean succeeds(Lease change, Lease present) {
    return change.getAttempt() > present.getAttempt() && change.getBasis() == present.getBasis();
  }
}
