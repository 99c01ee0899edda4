package dev.bellows.http.internal;

import java.io.IOException;

/** Ends a request with an error status, and a reason that is fit to show to its sender. */
public final class HttpRefusal extends IOException {
  private static final long serialVersionUID = 1L;

  private final int status;

  public HttpRefusal(int status, String reason) {
    super(reason);
    this.status = status;
  }

  int status() {
    return status;
  }
}
