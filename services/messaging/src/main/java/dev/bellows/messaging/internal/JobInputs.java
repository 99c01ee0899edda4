package dev.bellows.messaging.internal;

import dev.bellows.schemas.GraphData;
import dev.bellows.schemas.Job;
import dev.bellows.schemas.JobSettings;

/** A job's graph in the terms of the user's file, as its records hold them. */
public final class JobInputs {
  private JobInputs() {}

  /** Returns the record of a graph that is numbered from 1 and has the weights of its file. */
  public static Job record(
      String job, String name, JobSettings settings, GraphData graph, long timestamp) {
    return new Job(job, name, settings, graph, timestamp, null, "1", "0");
  }
}
