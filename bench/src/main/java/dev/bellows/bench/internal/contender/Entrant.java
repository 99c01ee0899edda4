package dev.bellows.bench.internal.contender;

/** What has a column in the tables, and a line in the plots. */
public interface Entrant {
  String name();

  boolean peer();
}
