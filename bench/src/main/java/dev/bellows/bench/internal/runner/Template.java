package dev.bellows.bench.internal.runner;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** A peer's arguments, with placeholders in braces. A value never becomes more than one word. */
public record Template(List<String> words) {
  private static final Pattern PLACEHOLDER = Pattern.compile("\\{(\\w+)}");

  public Set<String> placeholders() {
    return PLACEHOLDER
        .matcher(String.join(" ", words))
        .results()
        .map(match -> match.group(1))
        .collect(Collectors.toSet());
  }

  public boolean has(String placeholder) {
    return placeholders().contains(placeholder);
  }

  public List<String> fill(Map<String, String> values) {
    return words.stream().map(word -> fill(word, values)).toList();
  }

  public static String fill(String word, Map<String, String> values) {
    return PLACEHOLDER
        .matcher(word)
        .replaceAll(
            match -> Matcher.quoteReplacement(values.getOrDefault(match.group(1), match.group())));
  }
}
