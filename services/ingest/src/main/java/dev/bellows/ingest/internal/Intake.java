package dev.bellows.ingest.internal;

import dev.bellows.core.io.GraphFile;
import dev.bellows.core.io.ReadOptions;
import dev.bellows.schemas.JobSettings;
import java.io.IOException;
import java.io.InputStream;
import java.util.BitSet;
import java.util.List;

/**
 * How files are to be read, and what their jobs are to do.
 *
 * @param matrix the settings of each job that a graph gets
 * @param warnings of the parameters that can have no effect
 */
public record Intake(
    ReadOptions reading, List<JobSettings> matrix, StartReader start, List<String> warnings) {
  /** The most jobs that lists of settings may make at once, unless the user allows more. */
  public static final int MAX_JOBS = 10_000;

  /** Reads the solution that a job is to go on from. */
  public interface StartReader {
    /** Returns the independent set that it stands for, or refuses it. */
    BitSet read(InputStream in, String name, GraphFile graph) throws IOException;
  }

  /** Returns the settings where there are no lists. */
  public JobSettings settings() {
    return matrix.get(0);
  }
}
