package dev.bellows.bench.internal.solve;

import dev.bellows.bench.internal.contender.Answer;
import java.math.BigDecimal;
import java.util.Optional;

/** The best weight known for a graph, and whether it is proven to be the optimum. */
public record Reference(BigDecimal best, boolean proven) {
  Verdict judge(Optional<Answer> answer) {
    if (answer.flatMap(this::contradiction).isPresent()) {
      return Verdict.CONTRADICTING;
    }
    int order = answer.map(given -> given.weight().compareTo(best)).orElse(-1);
    if (order == 0) {
      return Verdict.MATCHING;
    }
    return order > 0 ? Verdict.BEATING : Verdict.MISSING;
  }

  /** Says why the answer and this cannot both be true, if that is so. */
  Optional<String> contradiction(Answer answer) {
    Optional<String> claim =
        proven && answer.weight().compareTo(best) > 0
            ? Optional.of("its weight is " + answer.weight().toPlainString())
            : answer.denial(best);
    String known = proven ? "proves " : "reaches ";
    return claim.map(text -> text + ", but the reference " + known + best.toPlainString());
  }
}
