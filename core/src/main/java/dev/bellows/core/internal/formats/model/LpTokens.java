package dev.bellows.core.internal.formats.model;

import dev.bellows.core.BadInputException;
import dev.bellows.core.internal.formats.text.TextScanner;
import java.io.IOException;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The tokens of an LP file, one at a time. Lines may have any length. */
final class LpTokens {
  enum Kind {
    /** The title of a section, in lower case. */
    TITLE,
    /** What stands before a colon. */
    LABEL,
    NAME,
    NUMBER,
    SIGN,
    /** One of {@code <}, {@code >} and {@code =}, however it is spelled. */
    RELATION,
    OTHER,
    END
  }

  private static final int MAX_CHARS = 4_096;
  private static final String OPERATORS = "+-<>=:*^[]";
  private static final Pattern TITLE =
      Pattern.compile(
          "(?i)(max|min)(imi[sz]e|imum)?|s\\.t\\.|st\\.?|bounds?|bin(ary|aries)?|gen(erals?|cons)?"
              + "|integers?|semis?|sos|pwlobj|scenario|end");
  private static final Map<String, String> SECOND_WORDS =
      Map.of(
          "subject", "to",
          "such", "that",
          "lazy", "constraints",
          "user", "cuts",
          "general", "constraints",
          "semi", "-continuous");

  /** GLPK has no other place for it. */
  private static final Pattern CONSTANT = Pattern.compile("\\\\\\* constant term = (\\S++).*");

  private final TextScanner in;
  private final LinearModel model;
  private final StringBuilder chars = new StringBuilder();

  Kind kind = Kind.OTHER;
  String text = "";
  long line;
  boolean startsLine;

  LpTokens(TextScanner in, LinearModel model) {
    this.in = in;
    this.model = model;
  }

  /** Returns the text of the current token, and moves to the next. */
  String take() throws IOException {
    String taken = text;
    boolean indented = skipToToken();
    startsLine = in.line() > line;
    line = in.line();
    chars.setLength(0);
    int first = in.peek();
    if (in.atEnd()) {
      kind = Kind.END;
    } else if (OPERATORS.indexOf(first) >= 0) {
      readOperator();
    } else {
      kind = isDigit(first) || (first == '.' && isDigit(in.peekSecond())) ? number() : name();
      kind = in.hasToken() && in.skip(":") ? Kind.LABEL : kind;
    }
    text = chars.toString();
    // Writers indent a variable that is called like a section.
    if (kind == Kind.NAME && startsLine && !(indented && model.names.find(text) >= 0)) {
      readTitle();
    }
    return taken;
  }

  /** Returns whether a blank stands before the token. */
  private boolean skipToToken() throws IOException {
    while (!in.atEnd()) {
      boolean blank = in.peek() == ' ' || in.peek() == '\t';
      if (in.hasToken() && in.peek() != '\\') {
        return blank;
      } else if (in.peek() == '\\') {
        Matcher constant = CONSTANT.matcher(in.restOfLine());
        if (constant.matches()) {
          model.addConstant(model.number(constant.group(1), in.line()), in.line());
        }
      }
      in.nextLine();
    }
    return false;
  }

  private void readTitle() throws IOException {
    String word = text.toLowerCase(Locale.ROOT);
    String second = SECOND_WORDS.get(word);
    boolean twoWords = second != null && in.skip(second);
    if (twoWords || TITLE.matcher(word).matches()) {
      kind = Kind.TITLE;
      text = twoWords ? word + " " + second : word;
      in.skip(":");
    }
  }

  private void readOperator() throws IOException {
    int first = append();
    if (first == '-' && in.skip(">")) {
      chars.append('>');
      kind = Kind.OTHER;
    } else if (first == '<' || first == '>' || first == '=') {
      if (first == '=' && (in.peek() == '<' || in.peek() == '>')) {
        chars.setLength(0);
        append();
      } else {
        in.skip("=");
      }
      kind = Kind.RELATION;
    } else {
      kind = first == '+' || first == '-' ? Kind.SIGN : Kind.OTHER;
    }
  }

  private Kind number() throws IOException {
    appendDigits();
    if ((in.peek() == 'e' || in.peek() == 'E')
        && (isDigit(in.peekSecond()) || in.peekSecond() == '+' || in.peekSecond() == '-')) {
      append();
      append();
      appendDigits();
    }
    return Kind.NUMBER;
  }

  /** Takes a comma too, so that a decimal one is refused and starts no name. */
  private void appendDigits() throws IOException {
    while (isDigit(in.peek()) || in.peek() == '.' || in.peek() == ',') {
      append();
    }
  }

  /** Within brackets, as in {@code x[a-b]}, only a blank ends a name. */
  private Kind name() throws IOException {
    int depth = 0;
    do {
      int next = append();
      depth += next == '[' || next == '(' ? 1 : next == ']' || next == ')' ? -1 : 0;
    } while (in.peek() > ' '
        && in.peek() != '\\'
        && (depth > 0 || in.peek() == '[' || OPERATORS.indexOf(in.peek()) < 0));
    return Kind.NAME;
  }

  private int append() throws IOException {
    if (chars.length() == MAX_CHARS) {
      throw in.error("a name or number is longer than " + MAX_CHARS + " bytes");
    }
    int next = in.nextByte();
    chars.append((char) next);
    return next;
  }

  private static boolean isDigit(int c) {
    return c >= '0' && c <= '9';
  }

  /** Returns the error for a token that is not {@code wanted}. */
  BadInputException unexpected(String wanted) {
    return in.error(
        line,
        kind == Kind.END
            ? "the file ends where " + wanted + " should follow; it looks truncated"
            : "expected " + wanted + ", but found " + LinearModel.quoted(text));
  }
}
