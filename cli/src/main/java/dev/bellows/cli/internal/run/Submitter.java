package dev.bellows.cli.internal.run;

import dev.bellows.core.BadInputException;
import dev.bellows.core.io.GraphFile;
import dev.bellows.core.io.GraphFiles;
import dev.bellows.ingest.internal.Intake;
import dev.bellows.messaging.internal.job.JobClient;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.function.Consumer;

/** Reads the inputs and submits them in order, on a thread of its own. */
final class Submitter implements AutoCloseable {
  private static final long PAUSE_MILLIS = 50;

  private final List<RunJob> jobs;
  private final Intake intake;
  private final Consumer<String> warnings;
  private final CompletableFuture<JobClient> client = new CompletableFuture<>();
  private final Thread thread = new Thread(this::submitAll, "submitter");

  Submitter(List<RunJob> jobs, Intake intake, Consumer<String> warnings) {
    this.jobs = jobs;
    this.intake = intake;
    this.warnings = warnings;
  }

  /** Starts to read. No pipeline is needed for that, so a bad file is refused without one. */
  void start() {
    thread.setDaemon(true);
    thread.start();
  }

  void submitTo(JobClient target) {
    client.complete(target);
  }

  private void submitAll() {
    for (RunJob job : jobs) {
      try {
        awaitRoom();
        submit(job);
      } catch (InterruptedException e) {
        return;
      } catch (BadInputException e) {
        job.refuse(e);
      } catch (IOException e) {
        job.fail(String.valueOf(e.getMessage()));
      } catch (OutOfMemoryError e) {
        job.fail(
            "the graph is too large for a heap of "
                + (Runtime.getRuntime().maxMemory() >> 20)
                + " MB");
      } catch (Throwable e) {
        // Whatever it is, the run must not wait for this job.
        job.fail("internal error: " + e);
      }
    }
  }

  private void submit(RunJob job) throws IOException, InterruptedException, ExecutionException {
    if (job.advance(RunJob.Step.READING)) {
      GraphFile graph = GraphFiles.read(job.file, intake.reading(), warnings);
      job.read(graph);
      JobClient target = client.get();
      if (job.advance(RunJob.Step.SUBMITTING)) {
        target.submitNew(job.id, String.valueOf(job.file.getFileName()), graph, intake.settings());
        job.advance(RunJob.Step.SUBMITTED);
      }
    }
  }

  /** A graph is held until its solution is written, and most of the heap is the workers'. */
  private void awaitRoom() throws InterruptedException {
    while (jobs.stream().mapToLong(Submitter::heldBytes).sum()
        > Runtime.getRuntime().maxMemory() / 16) {
      Thread.sleep(PAUSE_MILLIS);
    }
  }

  private static long heldBytes(RunJob job) {
    GraphFile file = job.graph();
    return file == null ? 0 : 12L * file.graph().vertexCount() + 8 * file.graph().edgeCount();
  }

  @Override
  public void close() {
    thread.interrupt();
  }
}
