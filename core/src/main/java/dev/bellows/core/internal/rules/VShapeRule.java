package dev.bellows.core.internal.rules;

/** A rule on a v-shape: a vertex v whose only neighbours are the non-adjacent x and y. */
public abstract class VShapeRule extends Rule {
  protected VShapeRule(RuleContext context) {
    super(context);
  }

  /** Tests the rule's further conditions, given w(x) ≤ w(y), and applies it if they hold. */
  protected abstract boolean apply(int x, int v, int y);

  @Override
  public final boolean apply(int v) {
    if (!isVShape(v)) {
      return false;
    }
    int x = lighterNeighbor(v);
    return apply(x, v, graph.otherNeighbor(v, x));
  }
}
