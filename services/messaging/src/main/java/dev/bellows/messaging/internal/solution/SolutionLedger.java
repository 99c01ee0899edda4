package dev.bellows.messaging.internal.solution;

import dev.bellows.core.io.WeightScale;
import dev.bellows.messaging.internal.kafka.Bus;
import dev.bellows.messaging.internal.kafka.KeyCursor;
import dev.bellows.messaging.internal.kafka.KeyedLog;
import dev.bellows.messaging.internal.kafka.RecordPosition;
import dev.bellows.messaging.internal.payload.JobInputs;
import dev.bellows.messaging.internal.payload.Payloads;
import dev.bellows.messaging.internal.wire.Topic;
import dev.bellows.schemas.Blob;
import dev.bellows.schemas.ChunkRange;
import dev.bellows.schemas.EngineCount;
import dev.bellows.schemas.SolutionRecord;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/**
 * Writes to {@code solutions} so that the last record of one job is its best. For one thread at a
 * time.
 *
 * <p>Nothing is written unless it improves on the topic. Two bridges may still write for one job at
 * the same moment, and Kafka has no conditional write. So a writer reads on past its own record,
 * and if the last one is not the best, writes the best again. Whoever wrote last has seen all the
 * others; if it dies first, its input is not committed, and its successor does the same.
 */
public final class SolutionLedger {

  private final Bus bus;
  private final String job;
  private final KeyCursor published;
  private @Nullable Account account;

  private record Entry(
      SolutionBounds bounds,
      RecordPosition<SolutionRecord> position,
      @Nullable ChunkRange chunks,
      boolean provisional) {}

  /**
   * {@code best} has the standing of all records together, and the place of the heaviest. {@code
   * engines} are the latest that any record has had.
   */
  private record Account(Entry best, Entry last, List<EngineCount> engines) {}

  /** Starts from what {@code log} has taken in. */
  public SolutionLedger(Bus bus, KeyedLog log, String job) throws IOException {
    this.bus = bus;
    this.job = job;
    published = new KeyCursor(log, job, List.of(Topic.SOLUTIONS), this::note);
    published.advance();
  }

  /** Takes in what the log has. */
  public void update() throws IOException {
    published.advance();
  }

  /** Fetches the record with the heaviest set, as of the last catching up. */
  public Optional<SolutionRecord> best() throws IOException {
    return account == null ? Optional.empty() : account.best().position().read(bus);
  }

  /** Returns what all published records of the job say together. */
  Optional<SolutionBounds> bounds() throws IOException {
    published.catchUp();
    return known();
  }

  /** Returns the standing as of the last catching up. */
  public Optional<SolutionBounds> known() {
    return Optional.ofNullable(account).map(all -> all.best().bounds());
  }

  /** Returns whether the heaviest set so far is in a record of the reducer. */
  public boolean isProvisional() {
    return account != null && account.best().provisional();
  }

  /**
   * Returns whether the end of the job is known to be published, and if so leaves its best record
   * last.
   */
  public boolean hasEnded() throws IOException {

    return known().filter(SolutionBounds::complete).isPresent() && end(best -> {});
  }

  /** Publishes what is new in a solution: a heavier set, a tighter bound, or the job's end. */
  public void offer(CheckedSet solution) throws IOException {
    SolutionRecord.Builder offered = solution.record();

    SolutionBounds news =
        new SolutionBounds(
            offered.getWeight(),
            offered.getUpperBound(),
            offered.getBoundBy(),
            offered.getComplete());
    do {
      if (isHeavier(offered)) {
        writeIfHeavier(solution, news);
      } else {
        published.catchUp();
      }
    } while (!settle(
        news,
        best -> {
          best.setElapsedMillis(Math.max(best.getElapsedMillis(), offered.getElapsedMillis()));
          if (best.getProvisional() && !offered.getProvisional()) {
            // The set stays the reducer's, but the record is to tell of the job's final kernel.
            best.setProvisional(false)
                .setKernel(offered.getKernel())
                .setReduction(offered.getReduction())
                .setWorker(offered.getWorker())
                .setVersion(offered.getVersion())
                .setThreads(offered.getThreads());
          }
          if (offered.getSolverFailure() != null) {
            best.setSolverFailure(offered.getSolverFailure());
          }
          if (!offered.getEngines().isEmpty()) {
            best.setEngines(offered.getEngines());
          }
        }));
  }

  /**
   * Of two sets of one weight a solver's counts, so that a result does not depend on how long its
   * job has waited.
   */
  private boolean isHeavier(SolutionRecord.Builder offered) {
    if (account == null) {
      return true;
    }
    long known = account.best().bounds().weight();
    return offered.getWeight() > known
        || (offered.getWeight() == known
            && account.best().provisional()
            && !offered.getProvisional());
  }

  private void writeIfHeavier(CheckedSet solution, SolutionBounds news) throws IOException {

    Payloads payloads = new Payloads(bus, job);
    Blob members = payloads.write(solution.set().toByteArray());
    // After the upload, so that as little time as possible passes between looking and writing.
    Optional<SolutionBounds> known = bounds();
    if (!isHeavier(solution.record())) {
      payloads.delete(members.getChunks());
      return;
    }
    Account superseded = account;
    write(solution.record().setMembers(members), known.map(news::with).orElse(news));
    if (superseded != null) {
      payloads.delete(superseded.best().chunks());
    }
  }

  /** Marks the best solution of the job as complete, and returns false if there is none. */
  public boolean complete(long elapsedMillis) throws IOException {
    return end(best -> best.setElapsedMillis(elapsedMillis));
  }

  private boolean end(Consumer<SolutionRecord.Builder> amend) throws IOException {
    boolean settled = false;
    while (!settled && bounds().isPresent()) {
      settled = settle(SolutionBounds.ENDED, amend);
    }
    return settled;
  }

  /**
   * Returns whether the last record holds all that is known. If not, writes one that does, after
   * which the caller must catch up and ask again.
   */
  private boolean settle(SolutionBounds news, Consumer<SolutionRecord.Builder> amend)
      throws IOException {
    Account account = this.account;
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
      this.account = new Account(account.last(), account.last(), account.engines());
    }
    return false;
  }

  private void write(SolutionRecord.Builder solution, SolutionBounds bounds) throws IOException {
    WeightScale scale = JobInputs.shownScale(solution.getWeightUnit(), solution.getRoundingError());
    boolean optimal = bounds.optimal() && !scale.isRounded();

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
    published.append(Topic.SOLUTIONS, solution.build());
  }

  private void note(ConsumerRecord<String, byte[]> record) throws IOException {
    bus.tryDecode(Topic.SOLUTIONS, record)
        .ifPresent(solution -> note(solution, RecordPosition.of(Topic.SOLUTIONS, record)));
  }

  private void note(SolutionRecord solution, RecordPosition<SolutionRecord> position) {
    SolutionBounds bounds =
        new SolutionBounds(
            solution.getWeight(),
            solution.getUpperBound(),
            solution.getBoundBy(),
            solution.getComplete());
    Entry last =
        new Entry(bounds, position, solution.getMembers().getChunks(), solution.getProvisional());
    Account before = account;
    Entry best = before == null ? last : before.best();
    boolean yields =
        last.provisional() && !best.provisional() && bounds.weight() == best.bounds().weight();
    Entry heaviest = bounds.weight() >= best.bounds().weight() && !yields ? last : best;
    Entry together =
        new Entry(
            best.bounds().with(bounds),
            heaviest.position(),
            heaviest.chunks(),
            heaviest.provisional());
    List<EngineCount> engines =
        before != null && solution.getEngines().isEmpty()
            ? before.engines()
            : solution.getEngines();
    account = new Account(together, last, engines);
  }
}
