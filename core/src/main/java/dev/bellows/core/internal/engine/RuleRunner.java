package dev.bellows.core.internal.engine;

import dev.bellows.core.internal.graph.Cost;
import dev.bellows.core.internal.graph.WorkGraph;
import dev.bellows.core.internal.rules.Parameter;
import dev.bellows.core.internal.rules.Rule;
import dev.bellows.core.internal.rules.RuleContext;
import dev.bellows.core.internal.rules.register.RuleId;
import dev.bellows.core.internal.rules.register.Stage;
import dev.bellows.core.internal.settings.Objective;
import dev.bellows.core.internal.settings.Settings;
import java.util.List;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** Applies rules to one graph, counts what they do, and frames them into cycles. */
final class RuleRunner {
  private final RuleContext context;
  private final Settings settings;
  private final WorkGraph graph;
  private final Rule[] rules = new Rule[RuleId.CODE_LIMIT];
  private final boolean timed;
  private final Objective objective;
  private final long fullPrice;

  /** The edges that a vertex is worth for now. */
  private long price;

  /** Whether forward rules outside a cycle must be worth their edges too. */
  private boolean vetting;

  private final Tally tally = new Tally();
  private final Script script = new Script();
  private WorkGraph.@Nullable Checkpoint start;

  RuleRunner(WorkGraph graph, Settings settings, long meanWeight, BooleanSupplier stopped) {
    this.context = new RuleContext(graph, settings, meanWeight, stopped);
    this.graph = graph;
    this.settings = settings;
    this.objective = settings.objective();
    this.fullPrice =
        switch (objective) {
          case VERTICES -> settings.integer(Parameter.EDGES_PER_VERTEX);
          case SIZE -> 1;
          case EDGES -> 0;
        };
    setPrice(fullPrice);
    this.timed = settings.timeRules();
    settings.rules().forEach(rule -> rules[rule.code()] = rule.create(context));
    graph.charge(Cost.SETUP, 1);
  }

  long price() {
    return price;
  }

  /** Sets the edges that a vertex is worth, up to what the objective makes it worth. */
  void setPrice(long edgesPerVertex) {
    price = Math.min(edgesPerVertex, fullPrice);
    vetting = price < fullPrice || objective != Objective.VERTICES;
  }

  RuleContext context() {
    return context;
  }

  Settings settings() {
    return settings;
  }

  WorkGraph graph() {
    return graph;
  }

  Tally tally() {
    return tally;
  }

  /** The rules that are on and belong to one of the stages, in the order of the register. */
  RuleId[] rulesIn(Stage... stages) {
    return settings.rules().stream()
        .filter(rule -> List.of(stages).contains(rule.stage()))
        .toArray(RuleId[]::new);
  }

  /** Tries a rule that is on at the living vertex v. */
  boolean apply(RuleId rule, int v) {
    int index = rule.code();
    int before = graph.vertexCount();
    long randomState = context.random().state();
    graph.charge(Cost.CHECK, 1);
    long began = timed ? System.nanoTime() : 0;
    boolean applied =
        (start == null && vetting) ? applyUnlessWorse(rules[index], v) : rules[index].apply(v);
    if (applied) {
      graph.endRule();
    }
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

  /**
   * A forward rule never adds a vertex, but may add many edges. Outside a cycle, nothing else would
   * judge that.
   */
  private boolean applyUnlessWorse(Rule rule, int v) {
    WorkGraph.Checkpoint before = graph.checkpoint();
    boolean applied = rule.apply(v);
    if (applied && growthSince(before) > 0) {
      graph.rollBack(before);
      applied = false;
    }
    graph.commit();
    return applied;
  }

  private long growthSince(WorkGraph.Checkpoint before) {
    return (graph.vertexCount() - before.vertices()) * price + graph.edgeCount() - before.edges();
  }

  /** Fewer vertices, unless they cost too many edges; or as many vertices and fewer edges. */
  boolean improvesOn(WorkGraph.Checkpoint before) {
    int added = graph.vertexCount() - before.vertices();
    return added <= 0 && growthSince(before) < (added < 0 ? 1 : 0);
  }

  /** Opens a cycle, which must end in {@link #keep} or {@link #discard}. */
  WorkGraph.Checkpoint begin() {
    graph.forgetTouched();
    // A cached neighbourhood would save counted work on one thread and not on another.
    context.forgetNeighborhood();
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
