package dev.bellows.solvers.internal.cpsat;

import com.google.ortools.Loader;
import com.sun.jna.Platform;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.net.JarURLConnection;
import java.net.URL;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.Objects;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import org.slf4j.LoggerFactory;

/** The native library of OR-Tools, which is loaded when it is first asked for. */
public final class OrTools {
  private static final boolean AVAILABLE = tryToLoad();

  private OrTools() {}

  /** Returns whether the library is loaded. If it cannot be, the log says why, once. */
  public static boolean available() {
    return AVAILABLE;
  }

  private static boolean tryToLoad() {
    try {
      load();
      return true;
    } catch (IOException | RuntimeException | LinkageError e) {
      LoggerFactory.getLogger(OrTools.class)
          .warn("CP-SAT's native library will not load; carrying on with local search: {}", "" + e);
      return false;
    }
  }

  /**
   * The loader of OR-Tools leaves its unpacked files until the JVM exits in order, which a signal
   * prevents. Here they are deleted at once, wherever the system lets a loaded library be deleted.
   */
  private static void load() throws IOException {
    String folder = "ortools-" + Platform.RESOURCE_PREFIX + "/";
    String library = System.mapLibraryName("jniortools");
    URL resource = Loader.class.getClassLoader().getResource(folder + library);
    if (Platform.isWindows()
        || resource == null
        || !(resource.openConnection() instanceof JarURLConnection connection)) {
      Loader.loadNativeLibraries();
      return;
    }
    connection.setUseCaches(false);
    Path unpacked = Files.createTempDirectory("bellows-ortools");
    try (JarFile jar = connection.getJarFile()) {
      for (JarEntry entry : Collections.list(jar.entries())) {
        if (entry.getName().startsWith(folder) && !entry.isDirectory()) {
          try (InputStream content = jar.getInputStream(entry)) {
            Files.copy(content, unpacked.resolve(Path.of(entry.getName()).getFileName()));
          }
        }
      }
      System.load(unpacked.resolve(library).toAbsolutePath().toString());
    } finally {
      for (File file : Objects.requireNonNullElse(unpacked.toFile().listFiles(), new File[0])) {
        Files.delete(file.toPath());
      }
      Files.delete(unpacked);
    }
  }
}
