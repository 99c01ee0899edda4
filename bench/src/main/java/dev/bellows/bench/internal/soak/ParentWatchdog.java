package dev.bellows.bench.internal.soak;

import java.io.IOException;
import java.io.OutputStream;
import java.util.Arrays;

/** Runs a main class until standard input ends, so that no process outlives a killed soak. */
public final class ParentWatchdog {
  private ParentWatchdog() {}

  /** Takes the name of the class, and then its arguments. */
  public static void main(String[] args) throws ReflectiveOperationException {
    Thread tether = new Thread(ParentWatchdog::haltWithParent, "tether");
    tether.setDaemon(true);
    tether.start();
    Object arguments = Arrays.copyOfRange(args, 1, args.length);
    Class.forName(args[0]).getMethod("main", String[].class).invoke(null, arguments);
  }

  private static void haltWithParent() {
    try {
      System.in.transferTo(OutputStream.nullOutputStream());
    } catch (IOException e) {
      System.err.println("lost the parent process: " + e);
    }
    Runtime.getRuntime().halt(1);
  }
}
