package org.sluice.internal.format.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.util.Words;

/**
 * The character set of a file.
 *
 * @param doubt a warning if some characters may be read wrongly; else empty
 */
public record Encoding(Charset charset, String doubt) {
  public static final Encoding PLAIN = new Encoding(UTF_8, "");

  public static final String ALLOWED =
      "it must be a code page such as windows-1250, koi8-r, shift_jis or gbk";

  private static final Charset WINDOWS = Charset.forName("windows-1252");

  /**
   * Letters that Windows' Western, Central European and Baltic code pages put in the same place.
   */
  private static final Pattern UNCERTAIN =
      Pattern.compile(
          "[^\\x00-\\x7f\u00e4\u00f6\u00fc\u00df\u00e9\u00f3\u00c4\u00d6\u00dc\u00c9\u00a0]|[^\\x00-\\x7f\u00a0]{3}");

  private static final Pattern UNDECODED = Pattern.compile("\ufffd");

  /** The character set of this name, or null. */
  public static @Nullable Charset named(String name) {
    try {
      return Charset.forName(
          name.strip()
              .replaceFirst("(?i)^(?:cp-?)?(125\\d)$", "windows-$1")
              .replaceFirst("(?i)^latin-", "latin")
              .replaceFirst("(?i)^utf-?8-sig$", "UTF-8"));
    } catch (IllegalArgumentException unknown) {
      return null;
    }
  }

  /**
   * UTF-16 or UTF-32 by its mark or its zero bytes; else the one that is stated, or UTF-8 if most
   * of it decodes; else Windows-1252. {@code remedy} says how to state it.
   */
  public static Encoding of(TextFile file, @Nullable Charset stated, String remedy) {
    try {
      Charset marked = marked(file);
      Charset charset = marked != null ? marked : Objects.requireNonNullElse(stated, UTF_8);
      long[] census = census(file, charset);
      if (census[1] == 0) {
        return new Encoding(charset, "");
      }
      if (marked != null || stated != null || census[0] >= census[1]) {
        return doubted(
            file,
            charset,
            UNDECODED,
            "has a byte that is not " + charset.name() + ", read as \ufffd in ",
            "");
      }
      return doubted(
          file,
          WINDOWS,
          UNCERTAIN,
          "is not UTF-8, and is read as Windows-1252, which gives ",
          "; if that is wrong, " + remedy);
    } catch (IOException e) {
      throw file.unreadable(e);
    }
  }

  private static @Nullable Charset marked(TextFile file) {
    byte[] head = file.head(4);
    if (head.length == 4 && head[2] == 0 && head[3] == 0) {
      return Charset.forName("UTF-32LE");
    }
    if (head.length == 4 && head[0] == 0 && head[1] == 0) {
      return Charset.forName("UTF-32BE");
    }
    if (head.length >= 2 && (head[1] == 0 || (head[0] == -1 && head[1] == -2))) {
      return StandardCharsets.UTF_16LE;
    }
    if (head.length >= 2 && (head[0] == 0 || (head[0] == -2 && head[1] == -1))) {
      return StandardCharsets.UTF_16BE;
    }
    return head.length >= 3
            && head[0] == (byte) 0xef
            && head[1] == (byte) 0xbb
            && head[2] == (byte) 0xbf
        ? UTF_8
        : null;
  }

  /** How many characters beyond ASCII decode, and how many do not. */
  private static long[] census(TextFile file, Charset charset) throws IOException {
    long[] counts = new long[2];
    char[] buffer = new char[1 << 14];
    try (Reader reader = new InputStreamReader(file.open(), charset)) {
      for (int read = reader.read(buffer); read > 0; read = reader.read(buffer)) {
        for (int k = 0; k < read; k++) {
          if (buffer[k] > 127) {
            counts[buffer[k] == '\ufffd' ? 1 : 0]++;
          }
        }
      }
    }
    return counts;
  }

  /** The character set, with a warning that shows the first text that is suspect. */
  private static Encoding doubted(
      TextFile file, Charset charset, Pattern suspect, String before, String after)
      throws IOException {
    try (BufferedReader reader = file.reader(charset)) {
      int number = 1;
      for (String line = reader.readLine(); line != null; line = reader.readLine(), number++) {
        Matcher found = suspect.matcher(line);
        if (found.find()) {
          String near =
              line.substring(
                  Math.max(0, found.start() - 12), Math.min(line.length(), found.end() + 12));
          return new Encoding(
              charset,
              Words.printable(file.name())
                  + ": line "
                  + number
                  + " "
                  + before
                  + Words.quote(near.strip())
                  + after);
        }
      }
    }
    return new Encoding(charset, "");
  }

  public List<String> warnings() {
    return doubt.isEmpty() ? List.of() : List.of(doubt);
  }
}
