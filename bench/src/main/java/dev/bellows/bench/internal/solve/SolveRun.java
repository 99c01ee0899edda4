package dev.bellows.bench.internal.solve;

import dev.bellows.bench.internal.contender.Answer;
import dev.bellows.bench.internal.contender.Contender;
import dev.bellows.bench.internal.report.Csv;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/**
 * One contender on one graph.
 *
 * @param time of the whole process; none if it failed or did not run
 * @param reference what is known of the graph
 */
record SolveRun(
    String instance,
    String contender,
    Status status,
    Optional<Duration> time,
    Optional<Answer> answer,
    Optional<Reference> reference) {

  enum Status {
    /** It claims a proof, and ended within the time limit. */
    PROVED,
    /** It claims a proof, and ended after the time limit. */
    LATE,
    /** It ended by itself without a proof. */
    OPEN,
    /** It was killed for its time. */
    STOPPED,
    FAILED,
    NOT_RUN;

    static Status of(Contender.Finish finish, Duration limit) {
      if (finish.stopped()) {
        return STOPPED;
      }
      if (finish.answer().filter(Answer::optimal).isEmpty()) {
        return OPEN;
      }
      return finish.time().compareTo(limit) <= 0 ? PROVED : LATE;
    }

    String words() {
      return lowerCase(this).replace('_', ' ');
    }
  }

  /** Returns the time of a proof that counts: one in time, which the reference does not refute. */
  Optional<Duration> proofTime() {
    return time.filter(unused -> status == Status.PROVED && !is(Verdict.CONTRADICTING));
  }

  Optional<Verdict> verdict() {
    return reference.filter(unused -> time.isPresent()).map(known -> known.judge(answer));
  }

  boolean is(Verdict verdict) {
    return verdict().equals(Optional.of(verdict));
  }

  /** Returns the columns of CSV and the keys of JSON. A value is empty where it does not apply. */
  Map<String, Optional<?>> fields() {
    Map<String, Optional<?>> fields = new LinkedHashMap<>();
    fields.put("instance", Optional.of(instance));
    fields.put("contender", Optional.of(contender));
    fields.put("proved", Optional.of(proofTime().isPresent()));
    fields.put("seconds", time);
    fields.put("weight", answer.map(Answer::weight));
    fields.put("upper_bound", answer.flatMap(Answer::upperBound));
    fields.put("gap", answer.flatMap(Answer::gap));
    fields.put("proved_by", answer.flatMap(Answer::provedBy));
    fields.put("verdict", verdict().map(SolveRun::lowerCase));
    fields.put("status", Optional.of(lowerCase(status)));
    fields.put("verified", answer.map(Answer::verified));
    return fields;
  }

  static String csvHeader() {
    SolveRun blank =
        new SolveRun("", "", Status.NOT_RUN, Optional.empty(), Optional.empty(), Optional.empty());
    return Csv.row(blank.fields().keySet().stream());
  }

  String csvRow() {
    return Csv.row(fields().values().stream());
  }

  static String lowerCase(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT);
  }
}
