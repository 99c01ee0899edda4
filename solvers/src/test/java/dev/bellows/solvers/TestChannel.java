package dev.bellows.solvers;

import dev.bellows.solvers.internal.spread.Board;
import dev.bellows.solvers.internal.spread.Channel;
import dev.bellows.solvers.internal.spread.Note;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Passes notes between workers in one process. A worker that is killed sends nothing more. */
public final class TestChannel implements Channel {
  private final String name = UUID.randomUUID().toString();
  private final Board board = new Board();
  private final Exchange exchange;

  /** What the workers of one kernel share. */
  public static final class Exchange {
    private final List<Map.Entry<String, Note>> log = new ArrayList<>();
    private final List<TestChannel> living = new CopyOnWriteArrayList<>();

    public synchronized TestChannel join() {
      TestChannel channel = new TestChannel(this);
      log.forEach(entry -> channel.board.note(entry.getKey(), entry.getValue()));
      living.add(channel);
      return channel;
    }

    public synchronized List<Map.Entry<String, Note>> log() {
      return List.copyOf(log);
    }
  }

  private TestChannel(Exchange exchange) {
    this.exchange = exchange;
  }

  public void kill() {
    exchange.living.remove(this);
  }

  public boolean isDead() {
    return !exchange.living.contains(this);
  }

  @Override
  public String self() {
    return name;
  }

  @Override
  public Set<String> members() {
    return Stream.concat(Stream.of(this), exchange.living.stream())
        .map(TestChannel::self)
        .collect(Collectors.toSet());
  }

  @Override
  public Board board() {
    return board;
  }

  @Override
  public void post(List<Note> notes) {
    send(notes);
  }

  @Override
  public void send(List<Note> notes) {
    synchronized (exchange) {
      for (Note note : isDead() ? List.<Note>of() : notes) {
        exchange.log.add(Map.entry(name, note));
        exchange.living.forEach(worker -> worker.board.note(name, note));
      }
    }
  }
}
