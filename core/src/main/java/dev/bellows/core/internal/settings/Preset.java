package dev.bellows.core.internal.settings;

import dev.bellows.core.internal.rules.register.RuleId;
import dev.bellows.core.internal.rules.register.Stage;
import java.util.EnumSet;
import java.util.Set;
import java.util.stream.Stream;

/** A choice of rules and of the kind of cycle. */
public enum Preset {
  /** Local cycles, with the rules that measurably pay. */
  DEFAULT,
  /** The thesis's algorithm with structions only, and no optional edge deletion. */
  R2,
  /** The thesis's algorithm with its best 5 expansions. */
  R5,
  /** The thesis's algorithm with its best 8 expansions. */
  R8,
  /** The thesis's algorithm with all 15 expansions. */
  R15;

  Set<RuleId> rules() {
    return switch (this) {
      case DEFAULT -> defaultRules();
      case R2 -> {
        Set<RuleId> rules = thesisRules(2);
        rules.removeAll(Set.of(RuleId.OPTIONAL_EDGE_1, RuleId.OPTIONAL_EDGE_2));
        yield rules;
      }
      case R5 -> thesisRules(5);
      case R8 -> thesisRules(8);
      case R15 -> thesisRules(15);
    };
  }

  private static Set<RuleId> defaultRules() {
    Set<RuleId> rules = thesisRules(5);
    // The weighted unconfined rule and the pruned struction find nearly all that these would.
    rules.removeAll(
        Set.of(
            RuleId.EXTENDED_SINGLE_EDGE,
            RuleId.TWO_VERTEX,
            RuleId.UNCONFINED,
            RuleId.REDUCED_STRUCTION));
    rules.addAll(
        Set.of(
            RuleId.WEIGHTED_UNCONFINED,
            RuleId.BRANCHING_UNCONFINED,
            RuleId.SMALL_COMPONENT,
            RuleId.CUT_VERTEX));
    return rules;
  }

  /** Reductions 1 to 19, which have those codes. The thesis uses 20 only inside an expansion. */
  private static Set<RuleId> thesisRules(int expansions) {
    Set<RuleId> rules = EnumSet.noneOf(RuleId.class);
    Stream.of(RuleId.values())
        .filter(rule -> rule.code() < RuleId.DOMINATION_EDGE.code())
        .forEach(rules::add);
    Stream.of(RuleId.values())
        .filter(rule -> rule.stage() == Stage.EXPANSION)
        .limit(expansions)
        .forEach(rules::add);
    return rules;
  }
}
