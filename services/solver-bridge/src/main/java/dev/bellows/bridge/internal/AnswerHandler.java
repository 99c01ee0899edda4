package dev.bellows.bridge.internal;

import dev.bellows.core.BadInputException;
import dev.bellows.core.Graph;
import dev.bellows.core.Outcome;
import dev.bellows.messaging.internal.index.KeyedLog;
import dev.bellows.messaging.internal.job.JobClient;
import dev.bellows.messaging.internal.job.JobStatus;
import dev.bellows.messaging.internal.kafka.Bus;
import dev.bellows.messaging.internal.payload.Payloads;
import dev.bellows.messaging.internal.payload.Problem;
import dev.bellows.messaging.internal.solution.CheckedSet;
import dev.bellows.messaging.internal.solution.SolutionLedger;
import dev.bellows.messaging.internal.submission.Submission;
import dev.bellows.messaging.internal.wire.Topic;
import dev.bellows.messaging.internal.worker.Attempt;
import dev.bellows.messaging.internal.worker.JobHandler;
import dev.bellows.schemas.KernelRecord;
import dev.bellows.schemas.KernelSolution;
import java.io.IOException;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/** Checks and lifts the answers of outside solvers. Of an answer, only the set is believed. */
final class AnswerHandler implements JobHandler<KernelSolution> {
  private static final Pattern SOLVER_NAME = Pattern.compile("[^\\p{Cc}\\p{Cf}]{1,100}");

  /** A client may pad its bitmap to whole words or blocks. */
  private static final int PADDING_BYTES = 4_096;

  private final Bus bus;
  private final JobClient client;
  private final KeyedLog solutions;
  private final KernelArchive archive;

  AnswerHandler(Bus bus) throws IOException {
    this.bus = bus;
    client = new JobClient(bus);
    solutions = new KeyedLog(bus, List.of(Topic.SOLUTIONS));
    archive = new KernelArchive(client);
  }

  @Override
  public void handle(KernelSolution answer, Attempt attempt) throws IOException {
    if (!answer.getJob().equals(attempt.job())) {
      throw new BadInputException("the key of an answer must be its job, " + answer.getJob());
    }
    if (!SOLVER_NAME.matcher(answer.getSolver()).matches()) {
      throw new BadInputException("the name of a solver must be 1 to 100 printable characters");
    }
    JobStatus status =
        client
            .status(answer.getJob())
            .orElseThrow(() -> new BadInputException("there is no job " + answer.getJob()));
    if (status.submission().getSettings().getTop() != null) {
      throw new BadInputException(
          "job " + answer.getJob() + " asks for ranks, which only the built-in solvers give");
    }
    if (status.submission().getSettings().getCertificateLimit() != null) {
      throw new BadInputException(
          "job "
              + answer.getJob()
              + " asks for a certificate, which only the built-in solvers give");
    }
    KernelArchive.Found found = archive.find(status, answer.getKernel());
    KernelRecord record = found.record();
    Graph graph = found.kernel().graph();
    BitSet set = members(answer, graph);
    Problem problem = Problem.read(bus, record.getSubmission(), found.kernel().original());
    boolean ended = hasEnded(status, found, answer);
    CheckedSet lifted =
        CheckedSet.lifted(record.getSubmission(), problem, found.kernel(), set, found.upperBound());
    lifted
        .record()
        .setKernel(record.getKernel())
        .setReduction(record.getReduction())
        .setWork(record.getReduction().getWork())
        .setComplete(ended)
        .setEndedBy(ended ? Outcome.SOLVER_ENDED.label() : null)
        .setSolver(answer.getSolver())
        .setElapsedMillis(
            record.getReduction().getElapsedMillis()
                + Math.max(0, System.currentTimeMillis() - record.getTimestamp()))
        .setWorker(attempt.worker());
    attempt.requireActive();
    solutions.catchUp();
    new SolutionLedger(solutions, Submission.of(record.getSubmission())).offer(lifted);
  }

  private BitSet members(KernelSolution answer, Graph kernel) throws IOException {
    long bytes = answer.getMembers().getSize();
    if (bytes > kernel.vertexCount() / Byte.SIZE + PADDING_BYTES) {
      throw new BadInputException(
          "a bitmap of %s bytes is too long for a kernel of %s vertices"
              .formatted(bytes, kernel.vertexCount()));
    }
    BitSet set = BitSet.valueOf(new Payloads(bus, answer.getJob()).read(answer.getMembers()));
    if (set.length() > kernel.vertexCount()) {
      throw new BadInputException(
          "the set holds vertex %s, but the kernel has %s vertices, counted from 0"
              .formatted(set.length() - 1, kernel.vertexCount()));
    }
    Optional<Graph.Edge> conflict = kernel.conflict(set);
    if (conflict.isPresent()) {
      throw new BadInputException(
          "the set is not independent: kernel vertices %s and %s (counted from 0) are adjacent"
              .formatted(conflict.get().u(), conflict.get().v()));
    }
    return set;
  }

  /** Covers the ends that {@code solutions} does not show; the ledger knows of the others. */
  private boolean hasEnded(JobStatus status, KernelArchive.Found found, KernelSolution answer) {
    return status.end() != null
        || switch (found.record().getSubmission().getSettings().getSolveMode()) {
          case BRIDGE -> false;
          case EXTERNAL_ONLY -> found.isFinal() && answer.getLast();
          case KERNEL_ONLY -> found.isFinal() || status.kernel() != null;
        };
  }

  @Override
  public boolean failureEndsJob() {
    return false;
  }

  @Override
  public void close() {
    client.close();
    solutions.close();
  }
}
