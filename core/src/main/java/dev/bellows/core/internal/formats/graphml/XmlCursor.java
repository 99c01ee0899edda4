package dev.bellows.core.internal.formats.graphml;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.bellows.core.BadInputException;
import dev.bellows.core.internal.formats.builder.Reading;
import dev.bellows.core.internal.formats.text.Head;
import dev.bellows.core.internal.formats.text.TextScanner;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.xml.XMLConstants;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.apache.commons.io.input.CloseShieldInputStream;
import org.jspecify.annotations.Nullable;

/** Walks through XML with DTDs and external entities off, in bounded memory and depth. */
public final class XmlCursor {
  /** The parser holds a whole tag or comment in memory. */
  private static final int MAX_TOKEN_CHARS = 1 << 24;

  private static final int MAX_DEPTH = 90;
  private static final int MAX_TEXT_CHARS = 4096;
  private static final Pattern ENCODING =
      Pattern.compile("\\s*+<\\?xml[^>]{0,200}?encoding\\s*=\\s*[\"']([^\"']{1,40})[\"']");
  private static final Pattern DTD = Pattern.compile("<!DOCTYPE[^>\\[]{0,1000}+\\[");

  private final Reading reading;
  private final Source source;
  private final XMLStreamReader xml;
  private int depth;

  public XmlCursor(Head head, Reading reading) throws IOException {
    this.reading = reading;
    String start = head.start();
    if (DTD.matcher(start).find()) {
      throw reading.error("the XML has a DTD of its own, which is not read; remove its DOCTYPE");
    }
    InputStream in = head.all();
    // XML allows nothing before its declaration, but editors and templates leave blank lines.
    int blanks = start.length() - start.stripLeading().length();
    in.skipNBytes(blanks);
    source = new Source(in, charset(start));
    XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
    factory.setProperty(XMLConstants.ACCESS_EXTERNAL_DTD, "");
    // No entities can be defined, and newer runtimes count each &amp; against these limits.
    factory.setProperty("jdk.xml.maxGeneralEntitySizeLimit", 0);
    factory.setProperty("jdk.xml.totalEntitySizeLimit", 0);
    try {
      xml = factory.createXMLStreamReader(source);
    } catch (XMLStreamException | RuntimeException e) {
      throw failure(e);
    }
  }

  private Charset charset(String start) throws BadInputException {
    Matcher declared = ENCODING.matcher(start);
    // Wider forms of Unicode have become UTF-8 by now.
    if (!declared.lookingAt() || declared.group(1).matches("(?i)(utf|ucs|unicode).*")) {
      return UTF_8;
    }
    try {
      return Charset.forName(declared.group(1));
    } catch (IllegalArgumentException e) {
      throw reading.error(
          "the encoding '" + TextScanner.printable(declared.group(1)) + "' is unknown");
    }
  }

  /** Returns how many elements are open. */
  int depth() {
    return depth;
  }

  /**
   * Moves to the next child of the open element at a {@link #depth}, or to its end and returns
   * false.
   */
  boolean nextChild(int parent) throws IOException {
    for (int event = 0; depth >= parent && event != XMLStreamConstants.END_DOCUMENT; ) {
      event = next();
      if (event == XMLStreamConstants.START_ELEMENT && depth == parent + 1) {
        return true;
      }
    }
    return false;
  }

  /** Moves to the end of the current element, and returns its text. */
  String text() throws IOException {
    StringBuilder text = new StringBuilder();
    for (int own = depth; depth >= own; ) {
      int event = next();
      if (event == XMLStreamConstants.CHARACTERS || event == XMLStreamConstants.CDATA) {
        if (text.append(xml.getText()).length() > MAX_TEXT_CHARS) {
          throw error("a value is longer than " + MAX_TEXT_CHARS + " characters");
        }
      }
    }
    return text.toString().strip();
  }

  String name() {
    return xml.getLocalName();
  }

  @Nullable String attribute(String name) {
    return xml.getAttributeValue(null, name);
  }

  long line() {
    return xml.getLocation().getLineNumber();
  }

  BadInputException error(String cause) {
    return reading.error(line(), cause);
  }

  private int next() throws IOException {
    int event;
    try {
      source.chars = 0;
      event = xml.next();
    } catch (XMLStreamException | RuntimeException e) {
      throw failure(e);
    }
    if (event == XMLStreamConstants.START_ELEMENT && ++depth > MAX_DEPTH) {
      throw error("elements are nested more than " + MAX_DEPTH + " deep");
    }
    if (event == XMLStreamConstants.END_ELEMENT) {
      depth--;
    }
    return event;
  }

  private IOException failure(Exception fault) {
    if (source.failure != null) {
      return source.failure;
    }
    String message = String.valueOf(fault.getMessage()).replaceFirst("(?s).*?Message: ", "");
    String cause =
        "the XML is damaged or truncated: "
            + message.substring(0, Math.min(200, message.length())).replaceAll("\\p{C}", "?");
    return fault instanceof XMLStreamException e
            && e.getLocation() != null
            && e.getLocation().getLineNumber() > 0
        ? reading.error(e.getLocation().getLineNumber(), cause)
        : reading.error(cause);
  }

  /** Decodes the bytes itself, since the parser prints its complaints about them to the console. */
  private final class Source extends InputStreamReader {
    private final Charset charset;
    long chars;
    @Nullable IOException failure;

    Source(InputStream bytes, Charset charset) {
      // The stream is its caller's to close.
      super(CloseShieldInputStream.wrap(bytes), charset.newDecoder());
      this.charset = charset;
    }

    @Override
    public int read(char[] target, int offset, int length) throws IOException {
      try {
        int count = super.read(target, offset, length);
        chars += count;
        if (count > 0 && target[offset + count - 1] == TextScanner.CTRL_Z) {
          target[offset + count - 1] = ' ';
        }
        if (chars > MAX_TOKEN_CHARS) {
          throw reading.error("a tag or comment is longer than " + MAX_TOKEN_CHARS + " characters");
        }
        return count;
      } catch (IOException e) {
        failure =
            e instanceof CharacterCodingException
                ? reading.error("the XML is not valid " + charset + "; declare its encoding")
                : e;
        throw failure;
      }
    }
  }
}
