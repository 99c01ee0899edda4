package dev.bellows.bridge.internal;

import dev.bellows.core.io.WeightScale;
import dev.bellows.messaging.internal.kafka.Bus;
import dev.bellows.messaging.internal.kafka.Follower;
import dev.bellows.messaging.internal.kafka.RecordPosition;
import dev.bellows.messaging.internal.payload.JobInputs;
import dev.bellows.messaging.internal.payload.Payloads;
import dev.bellows.messaging.internal.wire.Topic;
import dev.bellows.schemas.Blob;
import dev.bellows.schemas.ChunkRange;
import dev.bellows.schemas.EngineCount;
import dev.bellows.schemas.SolutionRecord;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Writes to {@code solutions} so that the last record of a job is its best. Thread-safe.
 *
 * <p>Nothing is written unless it improves on the topic. Two bridges may still write for one job at
 * the same moment, and Kafka has no conditional write. So a writer reads on past its own record,
 * and if the last one is not the best, writes the best again. Whoever wrote last has seen all the
 * others; if it dies first, its input is not committed, and its successor does the same.
 */
final class SolutionLedger implements AutoCloseable {
  private final Bus bus;
  private final Follower<SolutionRecord> published;
  private final Map<String, Account> accounts = new HashMap<>();

  private record Entry(
      SolutionBounds bounds,
      RecordPosition<SolutionRecord> position,
      @Nullable ChunkRange chunks) {}

  /**
   * {@code best} has the standing of all records together, and the place of the heaviest. {@code
   * engines} are the latest that any record has had.
   */
  private record Account(Entry best, Entry last, List<EngineCount> engines) {}

  SolutionLedger(Bus bus) throws IOException {
    this.bus = bus;
    published = new Follower<>(bus, Topic.SOLUTIONS, this::note, accounts::remove);
  }

  /** Returns what all published records of {@code job} say together. */
  synchronized Optional<SolutionBounds> bounds(String job) throws IOException {
    published.catchUp(job);
    return known(job);
  }

  synchronized void catchUp() throws IOException {
    published.catchUp();
  }

  /** Returns the standing as of the last catching up. */
  synchronized Optional<SolutionBounds> known(String job) {
    return Optional.ofNullable(accounts.get(job)).map(account -> account.best().bounds());
  }

  /**
   * Returns whether the end of {@code job} was published until a moment ago, and if so leaves its
   * best record last.
   */
  synchronized boolean hasEnded(String job) throws IOException {
    published.keepUp();
    return known(job).filter(SolutionBounds::complete).isPresent() && end(job, best -> {});
  }

  /** Publishes what is new in a solution: a heavier set, a tighter bound, or the job's end. */
  synchronized void offer(LiftedSolution solution) throws IOException {
    SolutionRecord.Builder offered = solution.record();
    String job = offered.getJob();
    SolutionBounds news =
        new SolutionBounds(
            offered.getWeight(),
            offered.getUpperBound(),
            offered.getBoundBy(),
            offered.getComplete());
    do {
      if (isHeavier(news, known(job))) {
        writeIfHeavier(solution, news);
      } else {
        published.catchUp(job);
      }
    } while (!settle(
        job,
        news,
        best -> {
          best.setElapsedMillis(Math.max(best.getElapsedMillis(), offered.getElapsedMillis()));
          if (offered.getSolverFailure() != null) {
            best.setSolverFailure(offered.getSolverFailure());
          }
          if (!offered.getEngines().isEmpty()) {
            best.setEngines(offered.getEngines());
          }
        }));
  }

  private static boolean isHeavier(SolutionBounds news, Optional<SolutionBounds> known) {
    return known.isEmpty() || news.weight() > known.get().weight();
  }

  private void writeIfHeavier(LiftedSolution solution, SolutionBounds news) throws IOException {
    String job = solution.record().getJob();
    Payloads payloads = new Payloads(bus, job);
    Blob members = payloads.write(solution.set().toByteArray());
    // After the upload, so that as little time as possible passes between looking and writing.
    Optional<SolutionBounds> known = bounds(job);
    if (!isHeavier(news, known)) {
      payloads.delete(members.getChunks());
      return;
    }
    Account superseded = accounts.get(job);
    write(solution.record().setMembers(members), known.map(news::with).orElse(news));
    if (superseded != null) {
      payloads.delete(superseded.best().chunks());
    }
  }

  /** Marks the best solution of {@code job} as complete, and returns false if there is none. */
  synchronized boolean complete(String job, long elapsedMillis) throws IOException {
    return end(job, best -> best.setElapsedMillis(elapsedMillis));
  }

  private boolean end(String job, Consumer<SolutionRecord.Builder> amend) throws IOException {
    boolean settled = false;
    while (!settled && bounds(job).isPresent()) {
      settled = settle(job, SolutionBounds.ENDED, amend);
    }
    return settled;
  }

  /**
   * Returns whether the last record holds all that is known. If not, writes one that does, after
   * which the caller must catch up and ask again.
   */
  private boolean settle(String job, SolutionBounds news, Consumer<SolutionRecord.Builder> amend)
      throws IOException {
    Account account = accounts.get(job);
    if (account == null) {
      throw new IllegalStateException("the solution of job " + job + " cannot be read back");
    }
    SolutionBounds goal = account.best().bounds().with(news);
    if (account.last().bounds().saysTheSameAs(goal)) {
      return true;
    }
    Optional<SolutionRecord> best = account.best().position().read(bus);
    if (best.isPresent()) {
      SolutionRecord.Builder again = SolutionRecord.newBuilder(best.get());
      amend.accept(again);
      write(again, goal);
    } else {
      // Compaction has kept only the last record, so that is the best there is.
      accounts.put(job, new Account(account.last(), account.last(), account.engines()));
    }
    return false;
  }

  private void write(SolutionRecord.Builder solution, SolutionBounds bounds) throws IOException {
    WeightScale scale = JobInputs.shownScale(solution.getWeightUnit(), solution.getRoundingError());
    boolean optimal = bounds.optimal() && !scale.isRounded();
    Account account = accounts.get(solution.getJob());
    if (account != null && solution.getEngines().isEmpty()) {
      solution.setEngines(account.engines());
    }
    solution
        .setUpperBound(bounds.upperBound())
        .setBoundBy(bounds.boundBy())
        .setOptimal(optimal)
        .setProvedBy(optimal ? bounds.boundBy() : null)
        .setComplete(bounds.complete())
        .setTimestamp(System.currentTimeMillis());
    published.append(solution.getJob(), solution.build());
  }

  private void note(SolutionRecord solution, RecordPosition<SolutionRecord> position) {
    SolutionBounds bounds =
        new SolutionBounds(
            solution.getWeight(),
            solution.getUpperBound(),
            solution.getBoundBy(),
            solution.getComplete());
    Entry last = new Entry(bounds, position, solution.getMembers().getChunks());
    Account before = accounts.get(solution.getJob());
    Entry best = before == null ? last : before.best();
    Entry heaviest = bounds.weight() >= best.bounds().weight() ? last : best;
    Entry together = new Entry(best.bounds().with(bounds), heaviest.position(), heaviest.chunks());
    List<EngineCount> engines =
        before != null && solution.getEngines().isEmpty()
            ? before.engines()
            : solution.getEngines();
    accounts.put(solution.getJob(), new Account(together, last, engines));
  }

  @Override
  public synchronized void close() {
    published.close();
  }
}
