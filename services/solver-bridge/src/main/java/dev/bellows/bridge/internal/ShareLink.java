package dev.bellows.bridge.internal;

import dev.bellows.messaging.internal.kafka.Bus;
import dev.bellows.messaging.internal.kafka.StallTimeout;
import dev.bellows.messaging.internal.kafka.Tail;
import dev.bellows.messaging.internal.wire.Topic;
import dev.bellows.messaging.internal.wire.UnavailableException;
import dev.bellows.schemas.KernelRecord;
import dev.bellows.schemas.ShareRecord;
import dev.bellows.solvers.internal.spread.Board;
import dev.bellows.solvers.internal.spread.Channel;
import dev.bellows.solvers.internal.spread.Note;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Future;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/**
 * One bridge's membership among those that work on a kernel, by the topic {@code shares}. A thread
 * of its own reads the others and gives signs of life.
 */
final class ShareLink implements Channel, AutoCloseable {
  private static final Duration POLL = Duration.ofMillis(100);
  private static final Duration HEARTBEAT = Duration.ofSeconds(1);

  /**
   * A successor looks for its kernel's records from this long before the kernel's own, since clocks
   * differ.
   */
  private static final Duration CLOCK_MARGIN = Duration.ofMinutes(10);

  private final Bus bus;
  private final KernelRecord kernel;
  private final String member = "member-" + UUID.randomUUID();
  private final long start;
  private final long joinedAt;

  /** Whoever has written from this offset on has just been heard. */
  private final long freshFrom;

  /** When solving ends, if this is the leader. */
  private final @Nullable Long deadline;

  private final Board board = new Board();
  private final Roster roster = new Roster(HEARTBEAT, System.nanoTime());
  private final Queue<Future<RecordMetadata>> unacknowledged = new ConcurrentLinkedQueue<>();
  private final Thread reader = new Thread(this::follow, "share-reader");
  private volatile boolean closed;
  private volatile @Nullable IOException failure;
  private volatile boolean unwanted;
  private long position;

  private ShareLink(
      Bus bus, KernelRecord kernel, @Nullable Long start, @Nullable Long deadline, long invitedAt)
      throws IOException {

    this.bus = bus;
    this.kernel = kernel;
    this.deadline = deadline;
    joinedAt = bus.end(partition(bus));
    freshFrom = Math.min(joinedAt, invitedAt);
    this.start = start == null ? joinedAt : start;
  }

  /** Invites helpers. A {@code successor} goes on from all that was found out before. */
  static ShareLink lead(Bus bus, KernelRecord kernel, Duration left, boolean successor)
      throws IOException {
    Long start =
        successor
            ? bus.offsetsAt(
                    Math.max(0, kernel.getTimestamp() - CLOCK_MARGIN.toMillis()),
                    List.of(partition(bus)))
                .get(partition(bus))
            : null;
    return new ShareLink(bus, kernel, start, System.nanoTime() + left.toNanos(), Long.MAX_VALUE)
        .join();
  }

  static ShareLink help(Bus bus, KernelRecord kernel, ShareRecord invitation, long offset)
      throws IOException {
    return new ShareLink(bus, kernel, invitation.getStart(), null, offset).join();
  }

  private static TopicPartition partition(Bus bus) {
    return new TopicPartition(bus.name(Topic.SHARES), 0);
  }

  private ShareLink join() throws IOException {
    reader.setDaemon(true);
    reader.start();
    send(List.of());
    if (failure != null) {
      close();
      requireSound();
    }
    return this;
  }

  /**
   * Returns whether to stop: notes have been lost, or this is a helper without a leader or a seat.
   */
  boolean isOver() {
    return failure != null || unwanted;
  }

  void requireSound() throws IOException {
    IOException cause = failure;
    if (cause != null) {
      throw cause;
    }
  }

  @Override
  public String self() {
    return member;
  }

  @Override
  public Set<String> members() {
    Set<String> members = new HashSet<>(roster.helpers());
    members.addAll(roster.leaders());
    members.add(member);
    return members;
  }

  @Override
  public Board board() {
    return board;
  }

  @Override
  public void post(List<Note> notes) {
    ShareNotes.inRecords(notes)
        .forEach(group -> write(group, false).ifPresent(unacknowledged::add));
  }

  @Override
  public void send(List<Note> notes) {
    try {
      for (List<Note> group : ShareNotes.inRecords(notes)) {
        Optional<Future<RecordMetadata>> sent = write(group, false);
        if (sent.isPresent()) {
          awaitReading(bus.await(sent.get()).offset());
        }
      }
    } catch (IOException e) {
      fail(e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      fail(new InterruptedIOException("interrupted while waiting for Kafka"));
    }
  }

  private synchronized void awaitReading(long offset) throws InterruptedException {
    while (position <= offset && failure == null && !closed) {
      wait(POLL.toMillis());
    }
  }

  private synchronized void fail(IOException cause) {
    failure = cause;
    notifyAll();
  }

  private int seats() {
    return kernel.getSubmission().getSettings().getSpread() - 1;
  }

  private Optional<Future<RecordMetadata>> write(List<Note> notes, boolean leaves) {
    ShareRecord record =
        ShareNotes.record(notes)
            .setJob(kernel.getJob())
            .setMember(member)
            .setLeads(deadline != null)
            .setLeaves(leaves)
            .setVacancies(
                deadline == null || leaves ? 0 : Math.max(0, seats() - roster.helpers().size()))
            .setMillisLeft(
                deadline == null ? 0 : Math.max(0, (deadline - System.nanoTime()) / 1_000_000))
            .setStart(start)
            .build();
    try {
      return Optional.of(bus.send(Topic.SHARES, 0, kernel.getKernel(), record));
    } catch (IOException e) {
      fail(e);
      return Optional.empty();
    }
  }

  private void follow() {
    try (Tail tail = Tail.from(bus, Topic.SHARES, start)) {
      StallTimeout patience = new StallTimeout(bus);
      long beat = System.nanoTime() + HEARTBEAT.toNanos();
      for (long before = -1; !closed; ) {
        tail.poll(POLL, this::note);
        roster.listened(System.nanoTime());
        long now = position();
        patience.note(now > before, List.of(partition(bus)));
        before = now;
        while (!unacknowledged.isEmpty() && unacknowledged.element().isDone()) {
          bus.await(unacknowledged.remove());
        }
        if (System.nanoTime() - beat > 0) {
          beat = System.nanoTime() + HEARTBEAT.toNanos();
          post(List.of());
        }
        judge(now);
      }
    } catch (IOException e) {
      fail(e);
    } catch (RuntimeException | OutOfMemoryError e) {
      fail(new UnavailableException("cannot follow " + partition(bus) + ": " + e, e));
    }
  }

  private synchronized long position() {
    return position;
  }

  private void note(ConsumerRecord<String, byte[]> record) throws IOException {
    ShareRecord share =
        kernel.getKernel().equals(record.key())
            ? bus.tryDecode(Topic.SHARES, record).orElse(null)
            : null;
    if (share != null) {
      roster.note(share, record.offset() >= freshFrom, System.nanoTime());
      ShareNotes.of(share).forEach(note -> board.note(share.getMember(), note));
    }
    judge(record.offset() + 1);
    synchronized (this) {
      position = record.offset() + 1;
      notifyAll();
    }
  }

  /** Of several who have answered one invitation, those whose records came first stay. */
  private void judge(long next) {
    if (deadline == null
        && next > joinedAt
        && (roster.leaders().isEmpty() || roster.seatOf(member) >= seats())) {
      unwanted = true;
    }
  }

  @Override
  public void close() {
    closed = true;
    try {
      reader.join(10 * POLL.toMillis());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    // Not awaited: without it, the others notice the silence.
    var unused = write(List.of(), true);
  }
}
