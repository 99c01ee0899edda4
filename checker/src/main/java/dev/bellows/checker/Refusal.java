package dev.bellows.checker;

/** Says why a certificate is not accepted. */
public final class Refusal extends RuntimeException {
  private static final long serialVersionUID = 1;

  /** Takes the step and the reason. */
  public Refusal(String reason) {
    super(reason);
  }

  static void unless(boolean condition, String reason) {
    if (!condition) {
      throw new Refusal(reason);
    }
  }
}
