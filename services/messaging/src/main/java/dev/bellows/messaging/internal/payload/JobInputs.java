package dev.bellows.messaging.internal.payload;

import dev.bellows.core.BadInputException;
import dev.bellows.core.Graph;
import dev.bellows.core.io.GraphFile;
import dev.bellows.core.io.SelfLoops;
import dev.bellows.core.io.VertexIds;
import dev.bellows.core.io.WeightScale;
import dev.bellows.messaging.internal.kafka.Log;
import dev.bellows.schemas.Blob;
import dev.bellows.schemas.ChunkRange;
import dev.bellows.schemas.GraphData;
import dev.bellows.schemas.Job;
import dev.bellows.schemas.JobSettings;
import java.io.IOException;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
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
    return Stream.concat(
            Stream.of(job.getGraph()).map(GraphData::getChunks),
            Stream.of(
                    job.getIds(),
                    job.getSelfLoops(),
                    job.getInitialSolution(),
                    job.getIncluded(),
                    job.getExcluded(),
                    job.getExactWeights())
                .filter(Objects::nonNull)
                .map(Blob::getChunks))
        .filter(Objects::nonNull)
        .toList();
  }

  /** Refuses to hand out a trace whose lifted sets might lack included vertices. */
  public static void requireTraceable(Job job) throws BadInputException {
    if (job.getIncluded() != null) {
      throw new BadInputException(
          "a trace cannot hold the vertices that job %s includes; answers on the topic kernel-solutions are lifted with them"
              .formatted(job.getJob()));
    }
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
  public static GraphFile describe(Log log, Job job, Graph graph) throws IOException {
    WeightScale scale = scale(job);
    SelfLoops loops =
        job.getSelfLoops() == null
            ? SelfLoops.NONE
            : SelfLoops.parse(new Payloads(log, job.getJob()).read(job.getSelfLoops()), graph);
    if (job.getIds() == null) {
      return GraphFile.of(graph, null, scale).withSelfLoops(loops);
    }
    byte[] text;
    try {
      text = new Payloads(log, job.getJob()).read(job.getIds());
    } catch (BadInputException e) {
      throw new BadInputException("the vertex ids cannot be read: " + e.getMessage(), e);
    }
    return GraphFile.of(graph, VertexIds.parse(text, graph.vertexCount()), scale)
        .withSelfLoops(loops);
  }

  /**
   * Returns the set that a job on {@code graph} is to go on from, or says what is wrong with it.
   */
  public static Optional<BitSet> initialSolution(Log log, Job job, Graph graph) throws IOException {
    if (job.getInitialSolution() == null) {
      return Optional.empty();
    }
    BitSet set = BitSet.valueOf(new Payloads(log, job.getJob()).read(job.getInitialSolution()));
    if (set.length() > graph.vertexCount()) {
      throw new BadInputException(
          "the initial solution holds vertex "
              + (set.length() - 1)
              + " (counted from 0), beyond "
              + graph);
    }
    Optional<Graph.Edge> conflict = graph.conflict(set);
    if (conflict.isPresent()) {
      throw new BadInputException(
          "the initial solution is not independent: vertices %s and %s (counted from 0) are adjacent"
              .formatted(conflict.get().u(), conflict.get().v()));
    }
    return Optional.of(set);
  }
}
