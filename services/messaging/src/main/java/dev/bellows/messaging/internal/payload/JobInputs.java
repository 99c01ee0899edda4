package dev.bellows.messaging.internal.payload;

import dev.bellows.core.BadInputException;
import dev.bellows.core.Graph;
import dev.bellows.core.io.GraphFile;
import dev.bellows.core.io.VertexIds;
import dev.bellows.core.io.WeightScale;
import dev.bellows.messaging.internal.kafka.Bus;
import dev.bellows.schemas.Blob;
import dev.bellows.schemas.ChunkRange;
import dev.bellows.schemas.GraphData;
import dev.bellows.schemas.Job;
import dev.bellows.schemas.JobSettings;
import java.io.IOException;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A job's graph in the terms of the user's file, as its records hold them. */
public final class JobInputs {
  private JobInputs() {}

  /** Returns the record of a graph that is numbered from 1 and has the weights of its file. */
  public static Job record(
      String job, String name, JobSettings settings, GraphData graph, long timestamp) {
    return record(job, name, settings, graph, timestamp, null, WeightScale.ONE);
  }

  /** Returns the record of a graph with the ids and the scale of its file. */
  public static Job record(
      String job,
      String name,
      JobSettings settings,
      GraphData graph,
      long timestamp,
      @Nullable Blob ids,
      WeightScale scale) {
    return new Job(
        job,
        name,
        settings,
        graph,
        timestamp,
        ids,
        scale.unit().toPlainString(),
        scale.roundingError().toPlainString());
  }

  /** Returns the chunks that the record of a job names. */
  public static List<ChunkRange> chunks(Job job) {
    return Stream.of(
            job.getGraph().getChunks(), job.getIds() == null ? null : job.getIds().getChunks())
        .filter(Objects::nonNull)
        .toList();
  }

  /** Returns the scale of a job, or says what is wrong with it. */
  public static WeightScale scale(Job job) throws BadInputException {
    return WeightScale.parse(job.getWeightUnit(), job.getRoundingError());
  }

  /**
   * Returns the scale for showing a record. A job with a bad one fails before it has any weight,
   * and must still be listed.
   */
  public static WeightScale shownScale(String unit, String roundingError) {
    try {
      return WeightScale.parse(unit, roundingError);
    } catch (BadInputException reportedByTheReducer) {
      return WeightScale.ONE;
    }
  }

  /** Returns the job's {@code graph} with its ids and scale, or says what is wrong with them. */
  public static GraphFile describe(Bus bus, Job job, Graph graph) throws IOException {
    WeightScale scale = scale(job);
    if (job.getIds() == null) {
      return GraphFile.of(graph, null, scale);
    }
    byte[] text;
    try {
      text = new Payloads(bus, job.getJob()).read(job.getIds());
    } catch (BadInputException e) {
      throw new BadInputException("the vertex ids cannot be read: " + e.getMessage(), e);
    }
    return GraphFile.of(graph, VertexIds.parse(text, graph.vertexCount()), scale);
  }
}
