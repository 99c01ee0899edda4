package dev.bellows.core.internal.io;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.util.function.IntFunction;
import java.util.function.IntToLongFunction;

/** Writes the set-packing table: a line for each set, with its name, its weight and its items. */
public final class PackingTable {
  private PackingTable() {}

  /** Names the sets by their numbers from 1 after {@code prefix}, and flushes {@code out}. */
  public static void write(
      String heading,
      String prefix,
      int sets,
      IntToLongFunction weight,
      IntFunction<int[]> items,
      OutputStream out)
      throws IOException {
    Writer text = new BufferedWriter(new OutputStreamWriter(out, UTF_8));
    text.write(heading + "\n");
    for (int set = 0; set < sets; set++) {
      text.write(prefix + (set + 1) + "," + weight.applyAsLong(set) + ",");
      int[] held = items.apply(set);
      for (int i = 0; i < held.length; i++) {
        text.write((i == 0 ? "i" : " i") + (held[i] + 1));
      }
      text.write('\n');
    }
    text.flush();
  }
}
