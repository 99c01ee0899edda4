package dev.bellows.cli.internal.client;

import dev.bellows.cli.internal.console.Forms;
import dev.bellows.cli.internal.console.Outcomes;
import dev.bellows.cli.internal.console.Output;
import dev.bellows.cli.internal.console.Report;
import dev.bellows.cli.internal.console.Weights;
import dev.bellows.messaging.internal.job.JobLimits;
import dev.bellows.messaging.internal.job.JobState;
import dev.bellows.messaging.internal.job.JobStatus;
import dev.bellows.messaging.internal.job.ReadAs;
import dev.bellows.messaging.internal.job.ResultKeys;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Describes jobs. */
final class StatusReport {
  private StatusReport() {}

  static Report of(JobStatus status) {
    Map<String, Object> keys = status.keys();
    // Nothing else tells the jobs of a batch on one graph apart.
    if (status.submission().getBatch() != null) {
      keys.putAll(new ResultKeys().settings(status.submission().getSettings()).toMap());
    }
    Report report = of(keys);
    status.submission().getWarnings().forEach(warning -> report.line("  warning: %s", warning));
    return report;
  }

  /** Tells people how the job's file was read. Scripts have the key. */
  static void tellReadAs(JobStatus status, Output output) {
    String description = status.submission().getReadAs();
    if (description != null && !output.json()) {
      output.note(ReadAs.line(status.submission().getName(), description));
    }
  }

  /** Returns a job's JSON keys, and one line for people. */
  static Report of(Map<String, Object> keys) {
    Report report = new Report().putAll(keys);
    List<String> facts = new ArrayList<>(List.of(keys.get("vertices") + " vertices"));
    Forms.rows(keys).ifPresent(facts::add);
    if (keys.containsKey("best_kernel_vertices")) {
      facts.add("kernel " + keys.get("best_kernel_vertices"));
    }
    facts.addAll(outlook(keys));
    if (keys.containsKey("work_limit") && keys.containsKey("work")) {
      facts.add("work " + Report.plain(keys.get("work")));
    }
    return report.line(
        "%s  %-9s  %s: %s",
        keys.get("job"),
        keys.get("state"),
        keys.get("file") + (keys.containsKey("batch") ? " (" + settings(keys) + ")" : ""),
        String.join(", ", facts));
  }

  private static String settings(Map<String, Object> keys) {
    StringBuilder words =
        new StringBuilder(
            "%s, seed %s, %s"
                .formatted(keys.get("preset"), keys.get("seed"), keys.get("requested_solver")));
    if (keys.get("time_limit") instanceof BigDecimal seconds
        && seconds.longValue() <= JobLimits.ENDLESS.toSeconds()) {
      words.append(", ").append(seconds.toPlainString()).append(" s");
    }
    if (keys.containsKey("work_limit")) {
      words.append(", work limit ").append(Report.plain(keys.get("work_limit")));
    }
    if (keys.containsKey("requested_engines")) {
      words.append(", engines ").append(keys.get("requested_engines"));
    }
    for (String key : List.of("target", "cutoff", "requested_gap", "top", "certificate_mb")) {
      if (keys.containsKey(key)) {
        words.append(
            ", %s %s".formatted(key.replace("requested_", ""), Report.plain(keys.get(key))));
      }
    }
    return words.toString();
  }

  /** Returns what is known of the solution, and what stands in its way. */
  static List<String> outlook(Map<String, Object> keys) {
    List<String> facts = new ArrayList<>();
    if (keys.containsKey("weight")) {
      facts.add("weight " + Report.plain(keys.get("weight")));
    }
    if (isSet(keys, "optimal")) {
      facts.add("optimal");
      if (keys.containsKey("proved_by")) {
        facts.add("proved by " + keys.get("proved_by"));
      }
    } else if (keys.get("gap_percent") instanceof BigDecimal gap) {
      facts.add("bound " + Report.plain(keys.get("upper_bound")));
      facts.add("gap " + Weights.percent(gap));
    }
    JobStatus.outcomeNamed(keys.get("outcome")).flatMap(Outcomes::words).ifPresent(facts::add);
    if (keys.get("weights") instanceof List<?> weights) {
      facts.add("%s of %s ranks proved".formatted(keys.get("proved_ranks"), weights.size()));
    }
    if (keys.containsKey("certificate_checked")) {
      facts.add(isSet(keys, "certificate_checked") ? "certificate checked" : "no certificate");
    }
    if (isSet(keys, "certificate_capped")) {
      facts.add("proof cut short by --certificate-mb");
    }
    if (isSet(keys, "rounded")) {
      facts.add("weights rounded");
    }
    if (isSet(keys, "silent")) {
      facts.add("worker silent");
    } else if (isSet(keys, "stalled")) {
      facts.add("reducer stalled");
    }
    if (JobState.FAILED.label().equals(keys.get("state"))) {
      facts.add(String.valueOf(keys.get("error")));
    }
    return facts;
  }

  private static boolean isSet(Map<String, Object> keys, String key) {
    return keys.get(key) instanceof Boolean flag && flag;
  }
}
