package dev.bellows.ingest.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.bellows.core.BadInputException;
import dev.bellows.core.Graph;
import dev.bellows.core.internal.io.Display;
import dev.bellows.core.internal.io.GraphFolders;
import dev.bellows.core.internal.io.InputFiles;
import dev.bellows.core.io.GraphSource;
import dev.bellows.messaging.internal.job.Digests;
import dev.bellows.messaging.internal.job.JobClient;
import dev.bellows.messaging.internal.job.JobInput;
import dev.bellows.messaging.internal.job.ReadAs;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.security.DigestInputStream;
import java.security.MessageDigest;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Submits the files that appear in a folder, and changes none of them. For one thread at a time.
 *
 * <p>It polls, because network file systems and container mounts send no events. A job's id follows
 * from its file's name and content, so neither a restart nor a second watcher repeats a job. The
 * ledger keeps a file that stays in the folder from being submitted again once its job is removed.
 */
public final class WatchedFolder {
  private static final Logger LOG = LoggerFactory.getLogger(WatchedFolder.class);
  private static final int ID_NAME_CHARS = 100;
  private static final int ID_HASH_BYTES = 8;
  private static final Duration FIRST_RETRY = Duration.ofMillis(250);

  private final Path folder;
  private final Duration quiet;
  private final JobClient client;
  private final WatchLedger ledger;
  private final GraphLimits limits;
  private final Intake intake;
  private final Map<Path, Sighting> seen = new HashMap<>();
  private final Map<Path, WatchLedger.Entry> entries = new HashMap<>();

  private record Stamp(Path file, long size, FileTime modified) {
    static List<Stamp> of(WatchedFile watched) throws IOException {
      List<Stamp> stamps = new ArrayList<>();
      for (Path file : watched.inputs()) {
        stamps.add(new Stamp(file, Files.size(file), Files.getLastModifiedTime(file)));
      }
      return stamps;
    }
  }

  /** A file that is to be read once it and its weights have been unchanged for {@code delay}. */
  private record Sighting(List<Stamp> stamps, long since, Duration delay, boolean dealtWith) {
    /** Taking the weights away from a graph that has had its job asks for no other. */
    boolean covers(List<Stamp> now) {
      return dealtWith ? stamps.containsAll(now) : stamps.equals(now);
    }
  }

  /** Takes a file for complete once it has not changed for {@code quiet}, and is a whole graph. */
  public WatchedFolder(
      Path folder,
      Duration quiet,
      JobClient client,
      WatchLedger ledger,
      GraphLimits limits,
      Intake intake) {
    this.folder = folder;
    this.quiet = quiet;
    this.client = client;
    this.ledger = ledger;
    this.limits = limits;
    this.intake = intake;
  }

  /** Looks once. If this throws, the next look takes up what is left. */
  public void scan() throws IOException {
    List<Path> files = GraphFolders.files(folder, intake.reading());
    Set<Path> present = new HashSet<>(files);
    seen.keySet().retainAll(present);
    for (Path file : List.copyOf(entries.keySet())) {
      if (!present.contains(file)) {
        forget(file);
      }
    }
    for (WatchedFile watched : WatchedFile.among(files)) {
      Path file = watched.path();
      try {
        List<Stamp> stamps = Stamp.of(watched);
        Sighting last = seen.get(file);
        if (last == null || !last.covers(stamps)) {
          seen.put(file, new Sighting(stamps, System.nanoTime(), quiet, false));
        } else if (!last.dealtWith()
            && System.nanoTime() - last.since() >= last.delay().toNanos()) {
          seen.put(file, attempt(watched, last));
        }
      } catch (NoSuchFileException e) {
        seen.remove(file);
      }
    }
  }

  private Sighting attempt(WatchedFile file, Sighting last) throws IOException {
    try {
      submit(file, last.stamps());
      return new Sighting(last.stamps(), last.since(), last.delay(), true);
    } catch (OutOfMemoryError e) {
      // Other work may have filled the heap. Ever more rarely, since the file may never fit.
      Duration delay = last.delay().multipliedBy(2).plus(FIRST_RETRY);
      LOG.warn(
          "The heap has no room for {} now; trying again in {} s",
          Display.printable(file.path().toString()),
          Display.plainSeconds(delay));
      return new Sighting(last.stamps(), System.nanoTime(), delay, false);
    }
  }

  private void submit(WatchedFile watched, List<Stamp> stamps) throws IOException {
    Path file = watched.path();
    String name = watched.name();
    MessageDigest digest = Digests.sha256();
    digest.update((name + "/").getBytes(UTF_8));
    for (Stamp stamp : stamps) {
      try (InputStream in = new DigestInputStream(InputFiles.open(stamp.file()), digest)) {
        limits.checkBytes(
            stamp.size(), Display.printable(String.valueOf(stamp.file().getFileName())));
        in.transferTo(OutputStream.nullOutputStream());
      } catch (BadInputException | GraphLimits.Exceeded e) {
        LOG.warn("Not submitted unless it changes: {}", e.getMessage());
        return;
      }
    }
    String stem = name.replaceAll("^-|[^A-Za-z0-9._-]", "_");
    String id =
        stem.substring(0, Math.min(stem.length(), ID_NAME_CHARS))
            + "-"
            + HexFormat.of().formatHex(digest.digest(), 0, ID_HASH_BYTES);
    WatchLedger.Entry entry =
        new WatchLedger.Entry(
            id,
            stamps.stream().mapToLong(stamp -> stamp.modified().toMillis()).max().orElseThrow());
    // The jobs go first, so that a crash between the two loses nothing.
    if (!ledger.contains(entry)) {
      Graph last = submitGraphs(watched, stamps, id);
      if (last == null) {
        return;
      }
      ledger.add(entry, name, last, intake.settings());
    }
    if (!entry.equals(entries.get(file))) {
      forget(file);
      entries.put(file, entry);
    }
  }

  /**
   * Returns the last graph that is a job, or null if there is none or the file has changed
   * meanwhile.
   */
  private @Nullable Graph submitGraphs(WatchedFile watched, List<Stamp> stamps, String id)
      throws IOException {
    List<GraphSource> graphs =
        watched.graphs(name -> limits.apply(intake.reading(), Display.printable(name)));
    Graph last = null;
    OutOfMemoryError noRoom = null;
    for (int i = 0; i < graphs.size(); i++) {
      GraphSource graph = graphs.get(i);
      JobInput input;
      try {
        input =
            JobInput.read(
                noted -> {
                  watched.warnings().forEach(noted);
                  return new JobInput(graph.fileName(), graph.read(noted), null);
                },
                warning -> LOG.warn("{}", Display.printable(warning)));
      } catch (BadInputException | GraphLimits.Exceeded e) {
        if (e.getCause() instanceof OutOfMemoryError cause) {
          noRoom = cause;
        } else {
          LOG.warn(
              "Not submitted unless it changes: {}",
              Display.printable(String.valueOf(e.getMessage())));
        }
        continue;
      }
      if (!Stamp.of(watched).equals(stamps)) {
        return null;
      }
      String job = graphs.size() == 1 ? id : id + "-" + (i + 1);
      if (client.submit(job, input, intake.settings()).created()) {
        ReadAs.tell(
            graph.fileName(), input.file(), line -> LOG.info("{}", Display.printable(line)));
        LOG.info("{} is job {}", Display.printable(graph.fileName()), job);
      }
      last = input.file().graph();
    }
    if (noRoom != null) {
      throw noRoom;
    }
    return last;
  }

  /** Keeps the ledger as small as the folder, and lets a file that comes back count as new. */
  private void forget(Path file) throws IOException {
    WatchLedger.Entry entry = entries.get(file);
    if (entry != null) {
      ledger.remove(entry);
      entries.remove(file);
    }
  }
}
