package dev.bellows.bridge.internal;

import dev.bellows.schemas.ShareClaim;
import dev.bellows.schemas.ShareFinding;
import dev.bellows.schemas.ShareOutcome;
import dev.bellows.schemas.ShareRecord;
import dev.bellows.schemas.ShareSplit;
import dev.bellows.solvers.internal.spread.Note;
import dev.bellows.solvers.internal.spread.Note.Claim;
import dev.bellows.solvers.internal.spread.Note.Finding;
import dev.bellows.solvers.internal.spread.Note.Outcome;
import dev.bellows.solvers.internal.spread.Note.Split;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.Function;

/** Turns the notes of the solvers into the records of {@code shares}, and back. */
final class ShareNotes {
  /**
   * The sets of one record take at most this much, so a component of 6 million vertices keeps its
   * own.
   */
  private static final int MOST_SET_BYTES = 750_000;

  private static final int BYTES_PER_NOTE = 60;

  private ShareNotes() {}

  /** Returns the notes in order, in groups that each fit a record. */
  static List<List<Note>> inRecords(List<Note> notes) {
    List<List<Note>> groups = new ArrayList<>(List.of(new ArrayList<>()));
    long bytes = 0;
    for (Note note : notes) {
      long size =
          BYTES_PER_NOTE
              + (note instanceof Finding finding && finding.set() != null
                  ? (long) finding.set().length() / Byte.SIZE
                  : 0);
      if (size > MOST_SET_BYTES) {
        continue;
      }
      bytes += size;
      if (bytes > MOST_SET_BYTES) {
        groups.add(new ArrayList<>());
        bytes = size;
      }
      groups.get(groups.size() - 1).add(note);
    }
    return groups;
  }

  static ShareRecord.Builder record(List<Note> notes) {
    return ShareRecord.newBuilder()
        .setFindings(
            each(
                notes,
                Finding.class,
                note ->
                    new ShareFinding(
                        note.component(),
                        note.set() == null ? null : ByteBuffer.wrap(note.set().toByteArray()),
                        note.weight(),
                        note.upperBound(),
                        note.engine())))
        .setSplits(
            each(
                notes,
                Split.class,
                note ->
                    new ShareSplit(
                        note.id(),
                        note.component(),
                        note.parent(),
                        note.subproblem(),
                        note.vertices(),
                        note.search(),
                        note.grainSeconds(),
                        note.forecastSeconds())))
        .setOutcomes(
            each(
                notes,
                Outcome.class,
                note ->
                    new ShareOutcome(
                        note.split(), note.from(), note.to(), note.upperBound(), note.seconds())))
        .setClaims(
            each(
                notes,
                Claim.class,
                note -> new ShareClaim(note.split(), note.from(), note.to(), note.replaces())));
  }

  private static <K extends Note, T> List<T> each(
      List<Note> notes, Class<K> kind, Function<K, T> convert) {
    return notes.stream().filter(kind::isInstance).map(kind::cast).map(convert).toList();
  }

  static List<Note> of(ShareRecord record) {
    List<Note> notes = new ArrayList<>();
    for (ShareFinding note : record.getFindings()) {
      notes.add(
          new Finding(
              note.getComponent(),
              note.getMembers() == null ? null : BitSet.valueOf(note.getMembers()),
              note.getWeight(),
              note.getUpperBound(),
              note.getEngine()));
    }
    for (ShareSplit note : record.getSplits()) {
      notes.add(
          new Split(
              note.getId(),
              note.getComponent(),
              note.getParent(),
              note.getSubproblem(),
              List.copyOf(note.getVertices()),
              note.getSearch(),
              note.getGrainSeconds(),
              note.getForecastSeconds()));
    }
    for (ShareOutcome note : record.getOutcomes()) {
      notes.add(
          new Outcome(
              note.getSplit(),
              note.getFrom(),
              note.getTo(),
              note.getUpperBound(),
              note.getSeconds()));
    }
    for (ShareClaim note : record.getClaims()) {
      notes.add(new Claim(note.getSplit(), note.getFrom(), note.getTo(), note.getReplaces()));
    }
    return notes;
  }
}
