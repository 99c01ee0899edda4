package dev.bellows.messaging.internal.worker;

import java.time.Duration;
import java.util.function.Supplier;

/** What a {@link JobLoop} and its {@link JobAssignor} tell each other, on the loop's thread. */
final class Membership {
  /** The key under which the consumer's configuration carries this to the assignor. */
  static final String PROPERTY = "bellows.membership";

  /** A rebalance takes a heartbeat or two, which is little against a job of this many. */
  private static final int HEARTBEATS_OF_A_LONG_JOB = 20;

  private final Supplier<Workload> workload;
  private Duration longJob = Duration.ZERO;
  private Workload announced = Workload.IDLE;
  private boolean rebalancing;

  Membership(Supplier<Workload> workload) {
    this.workload = workload;
  }

  void heartbeatIs(Duration interval) {
    longJob = interval.multipliedBy(HEARTBEATS_OF_A_LONG_JOB);
  }

  boolean isLong(Duration job) {
    return job.compareTo(longJob) >= 0;
  }

  Workload announce() {
    rebalancing = true;
    announced = workload.get();
    return announced;
  }

  void assigned() {
    rebalancing = false;
  }

  /** A job that began now would be unknown to the group, which might move its partition. */
  boolean rebalancing() {
    return rebalancing;
  }

  /** Returns whether the group should hear that this worker has become tied up, or free. */
  boolean hasNews() {
    return !rebalancing && workload.get().tiedUp() != announced.tiedUp();
  }
}
