package dev.bellows.core.internal.formats.archive;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.bellows.core.BadInputException;
import dev.bellows.core.internal.formats.text.Input;
import dev.bellows.core.internal.io.Display;
import dev.bellows.core.internal.io.GraphFolders;
import dev.bellows.core.internal.io.WeightsNames;
import java.nio.charset.Charset;
import java.text.Normalizer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;

/** Gives each file of an archive a path of its own, and follows the links among them. */
final class EntryNames {
  private static final int MAX_NAME_CHARS = 1_000;
  private static final int MAX_LINKS = 40;

  /** What follows KONECT's {@code out.} is no suffix. */
  private static final Pattern SUFFIXES =
      Pattern.compile("(?<!(^|/)out)(\\.\\p{Alpha}\\w*+){0,3}$");

  private final String archive;
  private final List<Input> files = new ArrayList<>();

  /** The latest content under each path. */
  private final Map<String, Input.Opener> contents = new HashMap<>();

  private final Map<String, String> symbolicLinks = new HashMap<>();

  EntryNames(String archive) {
    this.archive = archive;
  }

  /**
   * Archives seldom say how their names are encoded. What is valid UTF-8 hardly is anything else.
   */
  static String decode(byte[] name, Charset otherwise) {
    String text = new String(name, UTF_8);
    return text.indexOf('\uFFFD') < 0 ? text : new String(name, otherwise);
  }

  void addFile(String path, Input.Opener content) {
    files.add(new Input(plain(path), content));
    contents.put(plain(path), content);
    symbolicLinks.remove(plain(path));
  }

  void addHardLink(String path, String target) {
    addFile(path, contents.getOrDefault(plain(target), dangling(path)));
  }

  /** One whose name says nothing may lead to a folder, and is only followed. */
  void addSymbolicLink(String path, String target) {
    String own = plain(path);
    String name = WeightsNames.baseName(own);
    if (GraphFolders.isNamedAsGraph(name)
        || GraphFolders.mayBeJson(name)
        || WeightsNames.hint(name) != WeightsNames.Hint.NONE) {
      addFile(path, () -> follow(own).open());
    }
    String whole = target.startsWith("/") ? target : ArchivedGraphs.beside(own, target);
    symbolicLinks.put(own, plain(whole));
  }

  private Input.Opener follow(String link) {
    String path = link;
    for (int i = 0; i < MAX_LINKS && symbolicLinks.containsKey(path); i++) {
      path = symbolicLinks.get(path);
    }
    return symbolicLinks.containsKey(path)
        ? dangling(link)
        : contents.getOrDefault(path, dangling(link));
  }

  private Input.Opener dangling(String link) {
    return () -> {
      throw new BadInputException(
          archive + ":" + plain(link) + ": is a link to no file of the archive");
    };
  }

  /**
   * Returns the files. Of those with equal paths, the later ones are numbered, as in {@code
   * g-2.txt}.
   */
  List<Input> distinct() {
    Set<String> taken = new HashSet<>(contents.keySet());
    Map<String, Integer> copies = new HashMap<>();
    List<Input> distinct = new ArrayList<>();
    for (Input file : files) {
      String path = file.name();
      if (copies.putIfAbsent(path, 1) != null) {
        do {
          path =
              SUFFIXES
                  .matcher(file.name())
                  .replaceFirst("-" + copies.merge(file.name(), 1, Integer::sum) + "$0");
        } while (!taken.add(path));
      }
      distinct.add(new Input(path, file.opener()));
    }
    return distinct;
  }

  private static String plain(String path) {
    String end = path.substring(Math.max(0, path.length() - MAX_NAME_CHARS));
    String shown =
        Display.printable(Normalizer.normalize(end, Normalizer.Form.NFC)).replace('\\', '/');
    Deque<String> steps = new ArrayDeque<>();
    for (String step : shown.split("/", -1)) {
      if (step.equals("..") && !steps.isEmpty() && !steps.getLast().equals("..")) {
        steps.removeLast();
      } else if (!step.equals(".")) {
        steps.add(step);
      }
    }
    return String.join("/", steps);
  }
}
