package dev.bellows.messaging.internal.job;

import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;

/** The digest from which job ids are derived. */
public final class Digests {
  private Digests() {}

  public static MessageDigest sha256() {
    try {
      return MessageDigest.getInstance("SHA-256");
    } catch (NoSuchAlgorithmException e) {
      throw new AssertionError("every JVM has SHA-256", e);
    }
  }
}
