package dev.bellows.core.internal.rules;

/** What a rule may know of the settings of its reduction. */
public interface Tuning {
  long seed();

  /** Whether cycles are local, rather than spread over the graph as in the thesis. */
  boolean localCycles();

  double number(Parameter parameter);

  default int integer(Parameter parameter) {
    return (int) number(parameter);
  }
}
