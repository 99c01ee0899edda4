package dev.bellows.messaging.internal.setup;

/** Something that is wrong with a cluster or with the way to it, and what mends it. */
public record Finding(Severity severity, String problem, String remedy) {
  /** What it means for a process that is starting. */
  public enum Severity {
    /** It can go on. */
    WARNING,
    /** It cannot do its work until this is mended. */
    BLOCKING,
    /** It could work, but would lose jobs. */
    UNSAFE
  }

  @Override
  public String toString() {
    return problem + ". To mend it: " + remedy;
  }
}
