package dev.bellows.pipe.internal;

import dev.bellows.core.BadInputException;
import dev.bellows.core.Kernel;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/**
 * Gives each call a thread. The thread that reads never waits for one, so a cancellation or the end
 * of the input is seen at once. It alone keeps and frees, in the order in which the client asks.
 */
final class Dispatcher {
  private final Map<Long, Kept> kept = new HashMap<>();
  private final Map<Long, AtomicBoolean> cancellations = new ConcurrentHashMap<>();
  private final Executor threads = Executors.newCachedThreadPool();
  private final OutputStream out;

  Dispatcher(OutputStream out) {
    this.out = out;
  }

  /** Returns at the end of the input, while calls may still be running. */
  void serve(InputStream in) throws IOException {
    for (Optional<Frame> next = Frame.read(in); next.isPresent(); next = Frame.read(in)) {
      Frame frame = next.get();
      switch (frame.kind()) {
        case KEEP -> kept.put(frame.id(), new Kept(frame.body()));
        case FREE -> kept.remove(frame.id());
        case CANCEL -> cancellations.getOrDefault(frame.id(), new AtomicBoolean()).set(true);
        case READ, SOLVE, REDUCE, LIFT ->
            start(frame.kind(), frame.id(), new Decoder(frame.body()));
        default -> throw new IOException("a client cannot send " + frame.kind());
      }
    }
  }

  private void start(Kind kind, long id, Decoder in) {
    Kept subject = kind == Kind.SOLVE || kind == Kind.LIFT ? kept.get(in.number()) : null;
    AtomicBoolean cancelled = new AtomicBoolean();
    cancellations.put(id, cancelled);
    Call call = new Call(in, cancelled::get, progress -> send(Kind.PROGRESS, id, progress));
    threads.execute(
        () -> {
          try {
            send(Kind.RESULT, id, answer(kind, subject, call));
          } catch (BadInputException | IllegalArgumentException e) {
            send(Kind.REFUSAL, id, new Encoder().text(String.valueOf(e.getMessage())));
          } catch (IOException | RuntimeException e) {
            PipeProcess.endIfOutOfMemory(e);
            StringWriter trace = new StringWriter();
            e.printStackTrace(new PrintWriter(trace));
            send(Kind.FAULT, id, new Encoder().text(trace.toString()));
          } finally {
            cancellations.remove(id);
          }
        });
  }

  private static Encoder answer(Kind kind, @Nullable Kept subject, Call call) throws IOException {
    if (kind == Kind.READ) {
      return Reading.read(call);
    } else if (kind == Kind.REDUCE) {
      return Reducing.reduce(call);
    } else if (subject == null) {
      throw new IllegalArgumentException("the session or kernel is closed");
    }
    return kind == Kind.SOLVE
        ? subject.as(Solving.class, Solving::new).solve(call)
        : Reducing.lift(subject.as(Kernel.class, Reducing::restore), call);
  }

  private synchronized void send(Kind kind, long id, Encoder body) {
    try {
      new Frame(kind, id, body.finish()).write(out);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
