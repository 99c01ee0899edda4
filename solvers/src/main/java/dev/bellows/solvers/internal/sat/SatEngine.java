package dev.bellows.solvers.internal.sat;

import dev.bellows.solvers.internal.graph.CliquePartition;
import dev.bellows.solvers.internal.graph.SearchGraph;
import dev.bellows.solvers.internal.search.Budget;
import dev.bellows.solvers.internal.search.Engine;
import dev.bellows.solvers.internal.search.EngineName;
import dev.bellows.solvers.internal.search.Incumbent;
import dev.bellows.solvers.internal.search.Report;
import dev.bellows.solvers.internal.search.Slice;
import java.util.BitSet;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/**
 * Closes the gap below a partition into cliques that is nearly tight. A set that meets its bound
 * takes a heaviest vertex of each clique, which is a question of satisfiability. If there is none,
 * a {@link CoreSearch} finds how little must be given up.
 */
public final class SatEngine implements Engine {
  /** A partition's bound must be within this factor of the best weight. */
  private static final double TIGHT = 1.12;

  /** Once it is refuted, it may be so many units above that weight, as each takes a core. */
  private static final int MOST_SLACK = 64;

  /** The formula takes about 100 bytes for each edge. */
  private static final int MOST_EDGES = 500_000;

  private static final long WORK_PER_ENTRY = 50;

  /** The easy formulas are decided within this many times the work of writing them down. */
  private static final int TRIAL = 50;

  /** The trial ends early if the glue is above this after so many conflicts. */
  private static final int HOPELESS_GLUE = 24;

  private static final int SAMPLE = 300;

  private final Incumbent incumbent;
  private final SearchGraph graph;
  private final SplittableRandom random;
  private final int mostClauses;
  private @Nullable Attempt attempt;

  public SatEngine(Incumbent incumbent, SearchGraph graph, SplittableRandom random) {
    this(incumbent, graph, random, 2 * MOST_EDGES);
  }

  SatEngine(Incumbent incumbent, SearchGraph graph, SplittableRandom random, int mostClauses) {
    this.incumbent = incumbent;
    this.graph = graph;
    this.random = random;
    this.mostClauses = mostClauses;
  }

  @Override
  public double leastSlice(Incumbent known, double reach) {
    CliquePartition partition = known.partition().orElse(null);
    if (partition == null
        || known.graph().edgeCount() > MOST_EDGES
        || partition.bound() > TIGHT * known.toBeat()
        || isTooLoose(partition, known)) {
      return NEVER;
    } else if (attempt == null || partition.bound() < attempt.partition.bound()) {
      return WORK_PER_ENTRY * graph.size() / 1e9;
    }
    return attempt.finished() ? NEVER : 0;
  }

  private static boolean isTooLoose(CliquePartition partition, Incumbent known) {
    return known.bound() < partition.bound()
        && (partition.bound() - known.toBeat()) / known.unit() > MOST_SLACK;
  }

  @Override
  public Report run(Slice slice) {
    CliquePartition partition = incumbent.partition().orElseThrow();
    Budget turn = slice.turn();
    long conflicts = 0;
    do {
      long before = turn.work();
      if (attempt == null
          || partition.bound() < attempt.partition.bound()
          || (!attempt.slack && incumbent.bound() < attempt.partition.bound())) {
        attempt = new Attempt(partition, turn);
      }
      conflicts += attempt.advance(turn);
      attempt.work += turn.work() - before;
    } while (!turn.spent()
        && !incumbent.settled()
        && !attempt.finished()
        && !isTooLoose(partition, incumbent));
    return new Report(
        conflicts, attempt.onTrial(), (double) attempt.bound, attempt.forecast(), null);
  }

  /** The work on one formula. */
  private final class Attempt {
    final CliquePartition partition;

    /** Slack makes the clauses longer, so it waits until the partition's bound is refuted. */
    final boolean slack;

    final Encoding encoding;
    @Nullable CoreSearch search;
    long bound;
    long work;

    Attempt(CliquePartition partition, Budget budget) {
      this.partition = partition;
      slack = incumbent.bound() < partition.bound();
      bound = partition.bound();
      encoding = new Encoding(graph, partition, slack);
      budget.charge(WORK_PER_ENTRY * graph.size());
    }

    boolean finished() {
      // Where a refutation lowers no bound, no attempt with slack follows it.
      return (slack || incumbent.certifies()) && search != null && search.finished();
    }

    /** Returns the conflicts that it has met. */
    long advance(Budget budget) {
      if (search == null) {
        if (encoding.formula.run(budget)) {
          search =
              new CoreSearch(
                  encoding.variables(),
                  encoding.formula.clauses(),
                  encoding.costs,
                  incumbent.vertices(),
                  random,
                  mostClauses);
        }
        return 0;
      }
      long before = search.conflicts();
      BitSet model = search.step(budget);
      if (model != null) {
        budget.charge(WORK_PER_ENTRY * graph.size());
        incumbent.absorb(encoding.decode(model));
      } else {
        bound = partition.bound() - (search.finished() ? 1 : search.certainCost());
        incumbent.tighten(bound, EngineName.SAT);
      }
      return search.conflicts() - before;
    }

    boolean onTrial() {
      boolean hard = search != null && search.conflicts() > SAMPLE && search.glue() > HOPELESS_GLUE;
      return !hard && work < TRIAL * WORK_PER_ENTRY * graph.size();
    }

    /**
     * A search whose clauses span g levels meets about 2^g conflicts, and after those as many again
     * as it has had. Each unit that is left to refute multiplies that.
     */
    double forecast() {
      if (search == null || search.finished()) {
        return NEVER;
      }
      double units = slack ? (double) (bound - incumbent.toBeat()) / incumbent.unit() : 0;
      double conflicts = Math.max((double) search.conflicts(), StrictMath.pow(2, search.glue()));
      return work / 1e9 * conflicts / (1 + search.conflicts()) * StrictMath.pow(4, units);
    }
  }
}
