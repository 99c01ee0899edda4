package dev.bellows.embedded.internal;

/** A refusal, with one of Confluent's error codes, whose first three digits are the HTTP status. */
final class RegistryException extends Exception {
  private static final long serialVersionUID = 1L;

  private final int code;

  RegistryException(int code, String message) {
    super(message);
    this.code = code;
  }

  int code() {
    return code;
  }

  int status() {
    return code < 1000 ? code : code / 100;
  }
}
