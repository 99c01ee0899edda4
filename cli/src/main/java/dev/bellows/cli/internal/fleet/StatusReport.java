package dev.bellows.cli.internal.fleet;

import dev.bellows.cli.internal.Report;
import dev.bellows.ingest.internal.JobStatus;
import dev.bellows.messaging.internal.JobState;
import dev.bellows.schemas.SolutionRecord;
import java.util.ArrayList;
import java.util.List;

/** Describes jobs. */
final class StatusReport {
  private StatusReport() {}

  /** Returns a job's JSON keys, and one line for people. */
  static Report of(JobStatus status) {
    Report report = new Report();
    status.keys().forEach(report::put);
    List<String> facts = new ArrayList<>(List.of(status.vertices() + " vertices"));
    if (status.reduction() != null) {
      facts.add("kernel " + status.reduction().getVertices());
    }
    SolutionRecord solution = status.solution();
    if (solution != null) {
      facts.add("weight " + solution.getWeight());
      facts.add(solution.getOptimal() ? "optimal" : "bound " + solution.getUpperBound());
    }
    if (status.state() == JobState.FAILED) {
      facts.add(String.valueOf(status.error()));
    }
    return report.line(
        "%s  %-9s  %s: %s",
        status.job(), status.state().label(), status.name(), String.join(", ", facts));
  }
}
