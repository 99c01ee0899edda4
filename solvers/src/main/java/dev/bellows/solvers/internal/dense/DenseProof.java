package dev.bellows.solvers.internal.dense;

import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import dev.bellows.core.internal.proof.CertificateWriter;
import dev.bellows.core.internal.proof.Compressor;
import dev.bellows.core.internal.proof.Steps;
import dev.bellows.solvers.internal.search.Proof;
import dev.bellows.solvers.internal.search.Threads;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.channels.WritableByteChannel;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * Certifies a dense search by a second run, which knows the bound and logs its nodes. A short log
 * is made in memory. For a long one, threads take the root's branches and compress them into
 * temporary files, so that a search which is given up has left nothing in the certificate.
 */
final class DenseProof implements Proof {
  /** The log is compressed, and the limits are looked at, after so many bytes. */
  private static final int BUFFER_BYTES = 1 << 16;

  /** Where the log of a branch of the root lies. */
  private record Piece(FileChannel file, long start, long length) {}

  private final BitGraph graph;
  private final Tactic tactic;
  private final long bound;

  DenseProof(BitGraph graph, Tactic tactic, long bound) {
    this.graph = graph;
    this.tactic = tactic;
    this.bound = bound;
  }

  @Override
  public long write(CertificateWriter out) {
    Walk whole = new Walk();
    if (whole.descend(1, () -> false)) {
      return out.offer(whole.log) ? bound : Long.MAX_VALUE;
    }
    List<FileChannel> files = new ArrayList<>();
    try {
      try {
        while (files.size() < out.threads()) {
          files.add(
              FileChannel.open(
                  Files.createTempFile("bellows-", ".proof"), READ, WRITE, DELETE_ON_CLOSE));
        }
        return new Branches(out).write(files) ? bound : Long.MAX_VALUE;
      } finally {
        for (FileChannel file : files) {
          file.close();
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Is called when the log is long, and returns whether to go on. */
  private interface Drain {
    boolean drain();
  }

  /** One thread's way through the tree. Its log begins with the step and the root. */
  private final class Walk {
    final Steps log = new Steps();
    final DenseNode root;
    private final Expander expander = new Expander(graph, tactic, log);
    private final List<DenseNode> path = new ArrayList<>();

    Walk() {
      log.number(Steps.SEARCH).number(bound).number(Expander.ORDER);
      for (int v = 0; v < graph.size; v++) {
        log.number(graph.ids[v]);
      }
      root = expander.root(graph, bound);
      path.add(root);
    }

    /** Logs all children of the node above that level, and returns false if it has given up. */
    boolean descend(int level, Drain drain) {
      while (path.get(level - 1).branches > 0) {
        if (!child(level, drain)) {
          return false;
        }
      }
      return true;
    }

    boolean child(int level, Drain drain) {
      if (level == path.size()) {
        path.add(new DenseNode(graph.words));
      }
      expander.branch(path.get(level - 1), path.get(level), bound);
      if (path.get(level).weight > bound) {
        throw new IllegalStateException("a set outweighs the bound that is being certified");
      }
      return (log.size() < BUFFER_BYTES || drain.drain()) && descend(level + 1, drain);
    }
  }

  /** The long way. */
  private final class Branches {
    private final CertificateWriter out;
    private final Walk start = new Walk();
    private final @Nullable Piece[] pieces = new Piece[start.root.branches];
    private final AtomicInteger next = new AtomicInteger();
    private final AtomicLong bytes = new AtomicLong(start.log.size());
    private final long room;
    private volatile @Nullable IOException fault;
    private volatile boolean givenUp;

    Branches(CertificateWriter out) {
      this.out = out;
      room = out.room();
    }

    boolean write(List<FileChannel> files) throws IOException {
      Threads.each(files.size(), thread -> work(files.get(thread)));
      if (fault != null) {
        throw fault;
      } else if (!out.hasRoomFor(bytes.get()) || givenUp) {
        return false;
      }
      out.write(start.log);
      out.splice(this::copy);
      return true;
    }

    private void work(FileChannel file) {
      Walk walk = new Walk();
      try {
        for (int i = next.getAndIncrement();
            i < pieces.length && !givenUp;
            i = next.getAndIncrement()) {
          while (walk.root.branches > pieces.length - i) {
            walk.root.takeBranch();
          }
          long from = file.position();
          Compressor member = new Compressor(Channels.newOutputStream(file));
          walk.log.truncate(0);
          bytes.addAndGet(member.written());
          var unused = walk.child(1, () -> drain(walk.log, member)) && drain(walk.log, member);
          long before = member.written();
          pieces[i] = new Piece(file, from, member.end());
          bytes.addAndGet(file.position() - from - before);
        }
      } catch (IOException e) {
        fault = e;
        givenUp = true;
      }
    }

    private boolean drain(Steps log, Compressor member) {
      try {
        long before = member.written();
        member.write(log.view());
        log.truncate(0);
        if (bytes.addAndGet(member.written() - before) > room || out.isCancelled()) {
          givenUp = true;
        }
      } catch (IOException e) {
        fault = e;
        givenUp = true;
      }
      return !givenUp;
    }

    private long copy(OutputStream stream) throws IOException {
      WritableByteChannel target = Channels.newChannel(stream);
      long length = 0;
      for (Piece piece : pieces) {
        for (long done = 0; piece != null && done < piece.length(); ) {
          long more = piece.file().transferTo(piece.start() + done, piece.length() - done, target);
          done += more;
          length += more;
        }
      }
      return length;
    }
  }
}
