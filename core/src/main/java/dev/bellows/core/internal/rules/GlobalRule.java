package dev.bellows.core.internal.rules;

/** A rule that looks at the whole graph, and so costs at least linear time. */
public abstract class GlobalRule extends Rule {
  protected GlobalRule(RuleContext context) {
    super(context);
  }

  /** Applies the rule wherever it can, and returns whether the graph changed. */
  protected abstract boolean applyEverywhere();

  @Override
  public final boolean apply(int v) {
    return applyEverywhere();
  }
}
