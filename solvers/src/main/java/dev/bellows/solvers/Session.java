package dev.bellows.solvers;

import dev.bellows.core.Question;
import dev.bellows.core.internal.question.Decimals;
import dev.bellows.core.internal.question.Restriction;
import dev.bellows.core.internal.question.Thresholds;
import dev.bellows.core.io.GraphFile;
import dev.bellows.solvers.internal.portfolio.BuiltInSolver;
import dev.bellows.solvers.internal.question.QuickSolver;
import java.io.IOException;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.util.BitSet;
import java.util.function.BiConsumer;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * One graph that is asked many questions, under changing weights. Each call starts from the last
 * one's set, and a small graph is solved on the calling thread alone, unless the settings choose a
 * solver or engines, or say anything about the reducer.
 *
 * <pre>{@code
 * Session session = Mwis.within(Duration.ofSeconds(10)).open(graph);
 * Answer column = session.setWeights(duals).solve(Question.independentSet().withCutoff(1));
 * }</pre>
 *
 * <p>Sessions share nothing that changes, so any number may work side by side, also on one graph.
 * Calls on one session take turns. It holds only memory, and needs no closing.
 */
public final class Session {
  private final GraphFile file;
  private final IntFunction<String> names;
  private Mwis search;
  private @Nullable IntFunction<BigDecimal> weights;
  private @Nullable QuickSolver quick;
  private @Nullable BitSet lastSet;
  private @Nullable BitSet lastClique;

  Session(Mwis search, GraphFile file, IntFunction<String> names) {
    this.search = search;
    this.file = file;
    this.names = names;
    weights = file.exactWeights().orElse(null);
  }

  /** Replaces the limits and the other settings. If they have an initial solution, it is used. */
  public synchronized Session setSearch(Mwis settings) {
    search = settings;
    return this;
  }

  /**
   * Replaces the weights of all vertices. Each is the decimal that it prints as.
   *
   * @throws IllegalArgumentException if one is not finite, or there is not one for each vertex
   */
  public Session setWeights(double[] all) {
    return setWeights(all.length, v -> Decimals.weight(all[v], () -> names.apply(v)));
  }

  /** Like {@link #setWeights(double[])}, for whole numbers. */
  public Session setWeights(long[] all) {
    return setWeights(all.length, v -> BigDecimal.valueOf(all[v]));
  }

  /** Like {@link #setWeights(double[])}, for decimals. */
  public Session setWeights(BigDecimal[] all) {
    return setWeights(all.length, v -> Decimals.weight(all[v], () -> names.apply(v)));
  }

  private synchronized Session setWeights(int count, IntFunction<BigDecimal> weight) {
    if (count != file.graph().vertexCount()) {
      throw new IllegalArgumentException("there are " + count + " weights for " + file.graph());
    }
    BigDecimal[] copy = new BigDecimal[count];
    for (int v = 0; v < count; v++) {
      copy[v] = weight.apply(v);
    }
    weights = v -> copy[v];
    return this;
  }

  /** Finds an independent set of maximum weight. */
  public Answer solve() {
    return solve(Question.independentSet());
  }

  /**
   * Answers a question, which holds for this call alone.
   *
   * @throws IllegalArgumentException if no set can meet its inclusions and exclusions
   */
  public Answer solve(Question question) {
    return solve(question, (weight, upperBound) -> {});
  }

  /**
   * Like {@link #solve(Question)}.
   *
   * @param progress is told the weight and the bound in the caller's units, on the calling thread
   */
  public synchronized Answer solve(Question question, BiConsumer<BigDecimal, BigDecimal> progress) {
    return answer(inquiry(search, question, progress), question);
  }

  /**
   * Answers a question, and writes a certificate of the set and the bound. Bounds that cannot be
   * certified do not count. Writing comes on top of the limits, and may take as long as the search.
   *
   * @param out is left open
   * @param mostBytes what does not fit is left out of the proof, which weakens the bound
   * @throws IllegalArgumentException if the solver is not built in
   */
  public synchronized Certified certify(
      Question question,
      BiConsumer<BigDecimal, BigDecimal> progress,
      OutputStream out,
      long mostBytes)
      throws IOException {
    if (!(search.solver() instanceof BuiltInSolver)) {
      throw new IllegalArgumentException(
          "certificates are for the built-in solvers, not for " + search.solver().name());
    }
    Inquiry inquiry = inquiry(search.withOptions(SolverOptions::certifying), question, progress);
    return inquiry.certify(answer(inquiry, question), out, mostBytes);
  }

  private Inquiry inquiry(
      Mwis settings, Question question, BiConsumer<BigDecimal, BigDecimal> progress) {
    Restriction restriction = Restriction.of(file, weights, names, question);
    Thresholds thresholds = restriction.thresholds();
    return new Inquiry(
        settings.withAlsoProgress(
            (weight, bound) ->
                progress.accept(thresholds.valueOf(weight), thresholds.boundOf(bound))),
        restriction,
        weights);
  }

  private Answer answer(Inquiry inquiry, Question question) {
    if (question.isClique()) {
      Answer answer = inquiry.clique(lastClique);
      lastClique = answer.vertices();
      return answer;
    }
    Answer answer = inquiry.independentSet(lastSet, this::quick);
    lastSet = answer.vertices();
    return answer;
  }

  private QuickSolver quick() {
    if (quick == null) {
      quick = new QuickSolver(file.graph());
    }
    return quick;
  }
}
