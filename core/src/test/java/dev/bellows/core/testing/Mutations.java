package dev.bellows.core.testing;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.List;
import java.util.SplittableRandom;

/** Damages files at random, in the ways that reach deep into a parser. */
public final class Mutations {
  /** In ISO 8859-1, so that each character is one byte. */
  private static final List<String> TOKENS =
      List.of(
          "0",
          "1",
          "-1",
          "2",
          "11",
          "65536",
          "2147483647",
          "2147483648",
          "1073741824",
          "9223372036854775807",
          "-9223372036854775808",
          "99999999999999999999",
          "1e400",
          "1e-400",
          "1e2147483648",
          "0.5",
          "1,5",
          "NaN",
          ".",
          "\n",
          "\r",
          "\r\n",
          " ",
          "\t",
          ",",
          ";",
          "\"",
          "%",
          "#",
          "c ",
          "e ",
          "n ",
          "p edge ",
          "<",
          ">",
          "&",
          "&#0;",
          "<node id=\"z\"/>",
          "<graph>",
          "<!DOCTYPE a>",
          "\0",
          "\u001a",
          "\u00ff\u00fe",
          "\u00ef\u00bb\u00bf",
          "\u00c2\u00a0",
          "\u00ff\u00ff\u00ff\u00ff\u0007",
          "\u00fe\u00ff\u00ff\u00ff\u000f",
          "\u00ff".repeat(9) + "\u0001",
          "7".repeat(500));

  private Mutations() {}

  /** Returns a copy of {@code file} with one to four faults. */
  public static byte[] of(byte[] file, SplittableRandom random) {
    StringBuilder text = new StringBuilder(new String(file, ISO_8859_1));
    for (int faults = Math.max(1, random.nextInt(-2, 5)); faults > 0; faults--) {
      mutate(text, random);
    }
    return text.toString().getBytes(ISO_8859_1);
  }

  private static void mutate(StringBuilder text, SplittableRandom random) {
    int from = random.nextInt(text.length() + 1);
    int to = Math.min(text.length(), from + random.nextInt(1, 20));
    String token = TOKENS.get(random.nextInt(TOKENS.size()));
    switch (random.nextInt(8)) {
      case 0 -> text.setLength(from);
      case 1 -> text.delete(from, to);
      case 2 -> text.insert(from, text.substring(from, to).repeat(1 << random.nextInt(8)));
      case 3 -> text.insert(from, token);
      case 4 -> text.replace(from, from + 1, String.valueOf((char) random.nextInt(256)));
      case 5 -> text.replace(from, from + 1, Integer.toString(random.nextInt(10)));
      default -> {
        int end = from;
        while (end < text.length() && Character.isDigit(text.charAt(end))) {
          end++;
        }
        text.replace(from, Math.max(end, from + 1), token);
      }
    }
  }
}
