package dev.bellows.bridge.internal;

import dev.bellows.core.Graph;
import dev.bellows.messaging.internal.job.JobClient;
import dev.bellows.messaging.internal.kafka.Bus;
import dev.bellows.messaging.internal.kafka.Tail;
import dev.bellows.messaging.internal.payload.Payloads;
import dev.bellows.messaging.internal.wire.Topic;
import dev.bellows.messaging.internal.wire.UnavailableException;
import dev.bellows.schemas.JobSettings;
import dev.bellows.schemas.KernelRecord;
import dev.bellows.schemas.ShareRecord;
import dev.bellows.solvers.SolverOptions;
import dev.bellows.solvers.Solvers;
import dev.bellows.solvers.internal.spread.Spreading;
import java.io.IOException;
import java.time.Duration;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Lends a bridge that has no kernel of its own to a job that is spread. It holds no lease, and
 * leaves as soon as the bridge has one. For one thread at a time.
 */
final class Helper implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Helper.class);
  private static final Duration POLL = Duration.ofMillis(100);
  private static final int REMEMBERED = 1_000;

  private final Bus bus;
  private final JobClient client;
  private final BooleanSupplier busy;

  /**
   * Kernels that are solved, that have had all the work of this bridge, or that this bridge has
   * failed on.
   */
  private final Set<String> declined = new HashSet<>();

  private @Nullable Tail invitations;

  private record Invitation(ShareRecord word, long offset) {}

  Helper(Bus bus, BooleanSupplier busy) {
    this.bus = bus;
    this.busy = busy;
    client = new JobClient(bus);
  }

  /** Waits a moment for an invitation, and follows it to its end. */
  void look() throws IOException {
    if (invitations == null) {
      invitations = Tail.fromNow(bus, List.of(Topic.SHARES));
    }
    Map<String, Invitation> open = new LinkedHashMap<>();
    invitations.poll(
        POLL,
        record -> {
          if (record.key() != null && !declined.contains(record.key()) && !busy.getAsBoolean()) {
            bus.tryDecode(Topic.SHARES, record)
                .filter(ShareRecord::getLeads)
                .ifPresent(word -> open.put(record.key(), new Invitation(word, record.offset())));
          }
        });
    Map.Entry<String, Invitation> invitation =
        open.entrySet().stream()
            .filter(word -> word.getValue().word().getVacancies() > 0)
            .findFirst()
            .orElse(null);
    if (invitation != null) {
      // What comes meanwhile will be stale.
      invitations.close();
      invitations = null;
      if (declined.size() >= REMEMBERED) {
        declined.clear();
      }
      declined.add(invitation.getKey());
      try {
        if (!help(
            invitation.getKey(), invitation.getValue().word(), invitation.getValue().offset())) {
          declined.remove(invitation.getKey());
        }
      } catch (UnavailableException e) {
        declined.remove(invitation.getKey());
        throw e;
      }
    }
  }

  /** Returns whether there is nothing more to do for the kernel. */
  private boolean help(String id, ShareRecord invitation, long offset) throws IOException {
    long invited = System.nanoTime();
    KernelRecord kernel =
        client.status(invitation.getJob()).isEmpty()
            ? null
            : client.kernelRecord(invitation.getJob(), id).orElse(null);
    if (kernel == null) {
      return true;
    }
    JobSettings settings = kernel.getSubmission().getSettings();
    if (!(Solvers.named(KernelHandler.solverOf(settings)) instanceof Spreading solver)) {
      return true;
    }
    try (ShareLink link = ShareLink.help(bus, kernel, invitation, offset)) {
      if (link.isOver()) {
        return false;
      }
      LOG.info("Helping with job {}", kernel.getJob());
      Graph graph = new Payloads(bus, kernel.getJob()).read(kernel.getGraph());
      SolverOptions options =
          KernelHandler.options(
              settings,
              Duration.ofMillis(invitation.getMillisLeft()).minusNanos(System.nanoTime() - invited),
              KernelHandler.reducerWork(kernel));
      AtomicBoolean calledAway = new AtomicBoolean();
      boolean solved =
          solver.help(
              graph,
              options.withSeed(options.seed() + link.self().hashCode()),
              () -> {
                if (link.isOver() || busy.getAsBoolean()) {
                  calledAway.set(true);
                }
                return calledAway.get();
              },
              link);
      link.requireSound();
      // One that has used up the work limit would have it anew by joining again.
      return solved || (settings.getWorkLimit() != null && !calledAway.get());
    }
  }

  @Override
  public void close() {
    if (invitations != null) {
      invitations.close();
    }
    client.close();
  }
}
