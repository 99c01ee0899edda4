package dev.bellows.solvers.internal.spread;

import java.util.List;
import java.util.Set;

/** One worker's link to the others on its kernel. All get all notes, in one order. Thread-safe. */
public interface Channel {
  /** Returns this worker's name, which nobody has had before. */
  String self();

  /** Returns those who are at work, this one included. */
  Set<String> members();

  /** Returns what the notes so far add up to. */
  Board board();

  /** Sends notes, which arrive together or not at all. If they are lost, this worker is stopped. */
  void post(List<Note> notes);

  /** Like {@link #post}, but returns only once they are on the board, or lost. */
  void send(List<Note> notes);
}
