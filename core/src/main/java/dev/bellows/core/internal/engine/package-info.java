/**
 * Runs the rules in cycles. {@link LocalStrategy} is the default preset, and {@link ThesisStrategy}
 * the others.
 *
 * <p>Every change is journalled and queues the vertices around it, and a failed cycle is rolled
 * back from the journal. So a local cycle costs only what it touches, and never spans two
 * components. {@link SpotQueue} chooses its place and {@link LocalCycle} its move. The rate of
 * cycles rises over a run, because the first levels spend their time on cycles that succeed and on
 * attempts that expand nothing.
 *
 * <p>Once most cycles fail, they run in a {@link Batch}, each thread on its own copy of the graph.
 * Failures need no coordination. A success is noted as a {@link Script}, and after the batch every
 * copy replays these in the same order. Fewer threads are used where the copies would take over a
 * quarter of the heap.
 *
 * <p>The {@link SparingStages} judge each step alone, and so can spoil a chain in which a step that
 * adds edges opens others that take them away. So after the first reduction the forward rules get a
 * short trial at any price, which is rolled back. If that shrinks the graph well, the input is
 * reduced again without the stages. At a cycle limit the forward rules run once more at the full
 * price.
 *
 * <p>Work is counted by a fixed cost for each basic step, such as trying a rule, reading a
 * neighbour or changing an edge. Keeping the threads' copies up to date is left out, so the count
 * does not depend on their number. A reduction can pause except in passes over the whole graph, and
 * pauses change neither the kernel nor the work. Limits are seen between rules, and within checks
 * that read a large clique. A change is never cut short, but costs about one pass over the edges at
 * most.
 */
package dev.bellows.core.internal.engine;
