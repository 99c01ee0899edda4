package dev.bellows.messaging.internal.wire;

import java.io.IOException;
import org.apache.kafka.common.errors.RetriableException;

/** The broker or the registry does not answer. No job is at fault, and a later try may succeed. */
public class UnavailableException extends IOException {
  private static final long serialVersionUID = 1L;

  public UnavailableException(String message) {
    super(message);
  }

  public UnavailableException(String message, Throwable cause) {
    super(message, cause);
  }

  /** Returns whether {@code failure} is this, or Kafka's word for the same. */
  public static boolean isOutage(Exception failure) {
    return failure instanceof UnavailableException || failure instanceof RetriableException;
  }
}
