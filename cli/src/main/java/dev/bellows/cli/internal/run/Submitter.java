package dev.bellows.cli.internal.run;

import dev.bellows.core.BadInputException;
import dev.bellows.core.internal.io.Edges;
import dev.bellows.core.io.GraphFile;
import dev.bellows.messaging.internal.job.Batch;
import dev.bellows.messaging.internal.job.JobClient;
import dev.bellows.messaging.internal.job.JobInput;
import dev.bellows.schemas.JobSettings;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Reads the inputs and submits them in order, on a thread of its own. */
final class Submitter implements AutoCloseable {
  private static final long PAUSE_MILLIS = 50;

  private final List<RunJob> jobs;
  private final Reader reader;
  private final Consumer<String> warnings;
  private final CompletableFuture<JobClient> client = new CompletableFuture<>();
  private final Thread thread = new Thread(this::submitAll, "submitter");

  /** Reads what a job is made of. */
  interface Reader {
    JobInput read(RunJob job, Consumer<String> warnings) throws IOException;
  }

  Submitter(List<RunJob> jobs, Reader reader, Consumer<String> warnings) {
    this.jobs = jobs;
    this.reader = reader;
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
    for (List<RunJob> ofGraph :
        jobs.stream()
            .collect(
                Collectors.groupingBy(
                    job -> Batch.graphOf(job.id), LinkedHashMap::new, Collectors.toList()))
            .values()) {
      try {
        awaitRoom();
        submit(ofGraph);
      } catch (InterruptedException e) {
        return;
      } catch (BadInputException e) {
        ofGraph.forEach(job -> job.refuse(e));
      } catch (IOException e) {
        fail(ofGraph, String.valueOf(e.getMessage()));
      } catch (OutOfMemoryError e) {
        fail(
            ofGraph,
            "the graph is too large for a heap of "
                + (Runtime.getRuntime().maxMemory() >> 20)
                + " MB");
      } catch (Throwable e) {
        // Whatever it is, the run must not wait for this job.
        fail(ofGraph, "internal error: " + e);
      }
    }
  }

  private static void fail(List<RunJob> jobs, String reason) {
    jobs.forEach(job -> job.fail(reason));
  }

  private void submit(List<RunJob> ofGraph)
      throws IOException, InterruptedException, ExecutionException {
    if (advance(ofGraph, RunJob.Step.READING).isEmpty()) {
      return;
    }
    RunJob first = ofGraph.get(0);
    JobInput input = JobInput.read(noted -> reader.read(first, noted), warnings);
    ofGraph.forEach(job -> job.read(input));
    JobClient target = client.get();

    Map<String, JobSettings> wanted = advance(ofGraph, RunJob.Step.SUBMITTING);
    if (first.batch != null) {
      target.submitNew(first.batch, wanted, input);
    } else if (!wanted.isEmpty()) {
      target.submitNew(first.id, input, first.settings);
    }
    advance(ofGraph, RunJob.Step.SUBMITTED);
  }

  /** Returns the settings of those that have not ended, by their ids. */
  private static Map<String, JobSettings> advance(List<RunJob> jobs, RunJob.Step next) {
    Map<String, JobSettings> going = new LinkedHashMap<>();
    for (RunJob job : jobs) {
      if (job.advance(next)) {
        going.put(job.id, job.settings);
      }
    }
    return going;
  }

  /** A graph is held until its solution is written, and most of the heap is the workers'. */
  private void awaitRoom() throws InterruptedException {
    while (jobs.stream().map(RunJob::graph).distinct().mapToLong(Submitter::heldBytes).sum()
        > Runtime.getRuntime().maxMemory() / 16) {
      Thread.sleep(PAUSE_MILLIS);
    }
  }

  private static long heldBytes(@Nullable GraphFile file) {
    return file == null ? 0 : 12L * file.graph().vertexCount() + 8 * Edges.stored(file.graph());
  }

  @Override
  public void close() {
    thread.interrupt();
  }
}
