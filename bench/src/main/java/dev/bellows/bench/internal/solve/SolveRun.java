package dev.bellows.bench.internal.solve;

import dev.bellows.bench.internal.contender.Answer;
import dev.bellows.bench.internal.contender.Contender;
import dev.bellows.bench.internal.report.Origin;
import dev.bellows.schemas.KernelSize;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/**
 * One contender on one graph.
 *
 * @param time of the whole process or job; none unless that has run to its end
 * @param reference what is known of the graph
 * @param kernelVertices of the reducer's final kernel
 * @param bestKernel the smallest that its job has published
 */
record SolveRun(
    String instance,
    String contender,
    Status status,
    Optional<Duration> time,
    Optional<Answer> answer,
    Optional<Reference> reference,
    Optional<Integer> kernelVertices,
    Optional<KernelSize> bestKernel) {

  SolveRun(
      String instance,
      String contender,
      Status status,
      Optional<Duration> time,
      Optional<Answer> answer,
      Optional<Reference> reference) {
    this(instance, contender, status, time, answer, reference, Optional.empty(), Optional.empty());
  }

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
    NOT_RUN,
    CANCELLED,
    /** Its job has not ended yet. */
    PENDING;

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

  Optional<BigDecimal> work() {
    return answer.flatMap(Answer::work);
  }

  /** Returns the work of a proof that counts. */
  Optional<BigDecimal> proofWork() {
    return proofTime().flatMap(unused -> work());
  }

  Optional<Verdict> verdict() {
    return reference.filter(unused -> time.isPresent()).map(known -> known.judge(answer));
  }

  boolean is(Verdict verdict) {
    return verdict().equals(Optional.of(verdict));
  }

  /** Says why it and the reference cannot both be true, if that is so. */
  Optional<String> contradiction() {
    return reference.flatMap(known -> answer.flatMap(known::contradiction)).map(this::about);
  }

  /**
   * A set that was checked refutes every lower bound on its graph, also where the reference knows
   * no better.
   */
  static List<String> refutations(List<SolveRun> ofGraph) {
    SolveRun heaviest =
        ofGraph.stream()
            .filter(run -> run.answer.filter(Answer::verified).isPresent())
            .max(Comparator.comparing(run -> run.answer.orElseThrow().weight()))
            .orElse(null);
    if (heaviest == null) {
      return List.of();
    }
    BigDecimal weight = heaviest.answer.orElseThrow().weight();
    String witness =
        ", but %s has a set of %s".formatted(heaviest.contender, weight.toPlainString());
    return ofGraph.stream()
        .filter(run -> !run.is(Verdict.CONTRADICTING))
        .flatMap(
            run ->
                run
                    .answer
                    .flatMap(answer -> answer.denial(weight))
                    .map(claim -> run.about(claim + witness))
                    .stream())
        .toList();
  }

  private String about(String cause) {
    return contender + " on " + instance + ": " + cause;
  }

  /** Returns the columns of CSV and the keys of JSON. A value is empty where it does not apply. */
  Map<String, Optional<?>> row(Origin origin) {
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
    // Scripts may go by position, so a new column goes last.
    origin.addTo(fields).put("work", work());
    return fields;
  }

  static String lowerCase(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT);
  }
}
