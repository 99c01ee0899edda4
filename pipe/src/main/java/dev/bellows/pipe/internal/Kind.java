package dev.bellows.pipe.internal;

/**
 * What a {@link Frame} is. Its ordinal goes over the pipe, and {@code _wire.py} is the other end:
 * any change to these or to their bodies needs a new {@link Greeting#VERSION}.
 */
enum Kind {
  /** Keeps the body under the frame's id, as a {@link Kept}. It has no reply. */
  KEEP,
  /** Forgets what is kept under the id. It has no reply. */
  FREE,
  /** Ends the call with the id early. That call still replies. */
  CANCEL,
  /** A call of {@link Reading}. */
  READ,
  /** A call of {@link Solving}. It starts with the id of a kept graph. */
  SOLVE,
  /** A call of {@link Reducing#reduce}. */
  REDUCE,
  /** A call of {@link Reducing#lift}. It starts with the id of a kept kernel. */
  LIFT,
  /** The weight and the bound of a call that goes on. */
  PROGRESS,
  /** The end of a call. */
  RESULT,
  /** The end of a call whose input was bad, with the message. */
  REFUSAL,
  /** The end of a call by a fault of Bellows, with the stack trace. */
  FAULT;

  @SuppressWarnings("EnumOrdinal") // The protocol's version guards the order.
  int code() {
    return ordinal();
  }
}
