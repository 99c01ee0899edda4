package dev.bellows.core.internal.engine;

import dev.bellows.core.internal.settings.Objective;
import dev.bellows.core.internal.settings.Parameter;

import dev.bellows.core.internal.graph.WorkGraph;
import dev.bellows.core.internal.rules.Rule;
import dev.bellows.core.internal.rules.RuleContext;
import dev.bellows.core.internal.rules.RuleId;
import dev.bellows.core.internal.rules.Stage;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Applies rules to one graph, counts what they do, and frames them into cycles. */
final class RuleRunner {
  private final RuleContext context;
  private final WorkGraph graph;
  private final Rule[] rules = new Rule[RuleId.CODE_LIMIT];
  private final boolean timed;
  private final Objective objective;
  private final long edgesPerVertex;
  private final Tally tally = new Tally();
  private final Script script = new Script();
  private WorkGraph.@Nullable Checkpoint start;

  RuleRunner(RuleContext context) {
    this.context = context;
    this.graph = context.graph();
    this.objective = context.settings().objective();
    this.edgesPerVertex = context.settings().integer(Parameter.EDGES_PER_VERTEX);
    this.timed = context.settings().timeRules();
    context.settings().rules().forEach(rule -> rules[rule.code()] = rule.create(context));
  }

  RuleContext context() {
    return context;
  }

  WorkGraph graph() {
    return graph;
  }

  Tally tally() {
    return tally;
  }

  /** The rules that are on and belong to one of the stages, in the order of the register. */
  RuleId[] rulesIn(Stage... stages) {
    return context.settings().rules().stream()
        .filter(rule -> List.of(stages).contains(rule.stage()))
        .toArray(RuleId[]::new);
  }

  /** Tries a rule that is on at the living vertex v. */
  boolean apply(RuleId rule, int v) {
    int index = rule.code();
    int before = graph.vertexCount();
    long randomState = context.random().state();
    long began = timed ? System.nanoTime() : 0;
    boolean applied = start == null && objective != Objective.VERTICES ? applyUnlessWorse(rules[index], v) : rules[index].apply(v);
    if (timed) {
      tally.nanos[index] += System.nanoTime() - began;
    }
    tally.checks[index]++;
    if (applied) {
      tally.applications[index]++;
      int removed = before - graph.vertexCount();
      if (start == null) {
        tally.verticesRemoved[index] += removed;
      } else {
        script.add(rule, v, randomState, context.structionIncrease(), removed);
      }
    }
    return applied;
  }

  /** A forward rule never adds a vertex, but may add many edges. Outside a cycle, nothing else would judge that. */
  private boolean applyUnlessWorse(Rule rule, int v) {
    WorkGraph.Checkpoint before = graph.checkpoint();
    boolean applied = rule.apply(v);
    if (applied && objective.of(graph.vertexCount() - before.vertices(), graph.edgeCount() - before.edges()) > 0) {
      graph.rollBack(before);
      applied = false;
    }
    graph.commit();
    return applied;
  }

  /**
   * Whether the graph is better than it was. It never is with more vertices. Otherwise the
   * objective decides, and on a tie the other count does. A vertex is worth only so many edges.
   */
  boolean improvesOn(WorkGraph.Checkpoint before) {
    int vertices = graph.vertexCount() - before.vertices();
    long edges = graph.edgeCount() - before.edges();
    long change = objective == Objective.VERTICES ? vertices * edgesPerVertex + edges : objective.of(vertices, edges);
    return vertices <= 0 && (change < 0 || (change == 0 && vertices < 0 && objective != Objective.VERTICES));
  }

  /** Opens a cycle, which must end in {@link #keep} or {@link #discard}. */
  WorkGraph.Checkpoint begin() {
    graph.forgetTouched();
    script.reset(graph.idLimit());
    start = graph.checkpoint();
    return start;
  }

  /**
   * Whether an open cycle seems to have simply undone its expansions. Looking on would then only
   * check a reduced graph again.
   */
  boolean isBackAtStart() {
    return start != null
        && graph.vertexCount() == start.vertices()
        && graph.edgeCount() == start.edges()
        && graph.offset() == start.offset();
  }

  void keep() {
    for (int i = 0; i < script.size(); i++) {
      tally.verticesRemoved[script.rule(i).code()] += script.verticesRemoved(i);
    }
    graph.commit();
    start = null;
  }

  void discard() {
    graph.rollBack(Objects.requireNonNull(start));
    graph.commit();
    start = null;
  }

  /** The applications of the open cycle, or of the last one. */
  Script script() {
    return script;
  }

  /** Within an open cycle, applies a script up to its first rule that no longer applies. */
  void replay(Script recorded) {
    int base = graph.idLimit();
    for (int i = 0; i < recorded.size(); i++) {
      int v = recorded.vertex(i, base);
      context.random().setState(recorded.randomState(i));
      context.setStructionIncrease(recorded.structionIncrease(i));
      if (v >= graph.idLimit() || !graph.alive(v) || !apply(recorded.rule(i), v)) {
        return;
      }
    }
  }
}
