package dev.bellows.core.internal.formats.rows;

import dev.bellows.core.internal.formats.builder.OrderedNames;
import dev.bellows.core.internal.formats.builder.Packing;
import dev.bellows.core.internal.formats.builder.Reading;
import dev.bellows.core.internal.formats.text.TextScanner;
import dev.bellows.core.internal.formats.text.WeightColumn;
import dev.bellows.core.io.GraphFile;
import java.io.IOException;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;

/**
 * Reads an auction of the Combinatorial Auction Test Suite: the counts of goods, bids and dummy
 * goods, and then lines of {@code bid price good ... #}. Each good is a row, and so is each dummy.
 */
public final class CatsReader {
  private static final String SHAPE = "a CATS file starts with 'goods N', 'bids N' and 'dummy N'";

  private CatsReader() {}

  public static GraphFile read(TextScanner text, Reading reading) throws IOException {
    Map<String, Long> counts = counts(text);
    long promised = counts.getOrDefault("bids", 0L);
    long goodCount = counts.getOrDefault("goods", 0L) + counts.getOrDefault("dummy", 0L);
    reading.checkClaim(text.line(), promised, 0);
    OrderedNames bids = new OrderedNames(reading);
    OrderedNames goods = new OrderedNames(reading);
    WeightColumn prices = new WeightColumn();
    Packing packing = new Packing(reading);
    for (; text.skipToValue(); text.nextLine()) {
      int bid = bids.of(Long.toString(text.nextLong("the bid's number")), text.line());
      if (bid < prices.size()) {
        throw text.error("bid " + bids.get(bid) + " comes twice");
      }
      text.require("the price");
      text.nextWeight(prices);
      while (text.hasValue()) {
        long good = text.nextLong("the good");
        if (good < 0 || good >= goodCount) {
          throw text.error(
              "good %s is out of range: with the dummies, goods run from 0 to %s"
                  .formatted(good, goodCount - 1));
        }
        packing.add(goods.of(Long.toString(good), text.line()), bid);
      }
      if (!text.skip("#")) {
        throw text.error("bid " + bids.get(bid) + " does not end in '#'");
      }
    }
    if (bids.size() != promised) {
      throw text.fileError(
          "the header promises %s bids, but the file lists %s".formatted(promised, bids.size()));
    }
    return packing.build(bids.size(), bids.ids(), prices, goods::get);
  }

  private static Map<String, Long> counts(TextScanner text) throws IOException {
    Map<String, Long> counts = new HashMap<>();
    while (text.skipToValue() && Character.isLetter(text.peek())) {
      String word = text.nextWord().toLowerCase(Locale.ROOT);
      if (!word.matches("goods|bids|dummy") || counts.containsKey(word)) {
        throw text.error(TextScanner.quoted(word) + " is out of place; " + SHAPE);
      }
      counts.put(word, text.requireLong("the count"));
    }
    if (!counts.containsKey("goods") || !counts.containsKey("bids")) {
      throw text.error("a count is missing; " + SHAPE);
    }
    return counts;
  }
}
