package org.sluice.internal.format.text;

import java.io.BufferedReader;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.StringWriter;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.charset.UnsupportedCharsetException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.mozilla.universalchardet.UniversalDetector;
import org.sluice.error.InputException;
import org.sluice.internal.util.Words;

/** A file of text in whatever encoding it was saved: on disk, or held in memory. */
public record TextFile(String name, @Nullable Path path, byte[] bytes) {
  public static final String ZIP = "a workbook or a zip file";

  /** What a file that starts with these bytes is. */
  private static final Map<String, String> FORMATS =
      Map.ofEntries(
          Map.entry("PK\3\4", ZIP),
          Map.entry("\u00d0\u00cf\21\u00e0", "an .xls workbook, or one with a password"),
          Map.entry("\37\u008b", "a gzip file"),
          Map.entry("PAR1", "a Parquet file"),
          Map.entry("%PDF", "a PDF file"));

  private static final int MAX_PIPED = 1 << 30;

  public static TextFile of(Path path) {
    return new TextFile(path.toString(), path, new byte[0]);
  }

  public static TextFile of(String name, byte[] bytes) {
    return new TextFile(name, null, bytes);
  }

  public InputStream open() throws IOException {
    return path == null ? new ByteArrayInputStream(bytes) : Files.newInputStream(path);
  }

  /** The file's first line, where a fault of the whole file is reported. */
  public Location start() {
    return new Location(name, 1, 1);
  }

  /** The file in memory. If it has more than {@code limit} bytes, the error is {@code tooLarge}. */
  public TextFile loaded(int limit, String tooLarge) {
    byte[] all = head(limit + 1);
    if (all.length > limit) {
      throw start().error(tooLarge);
    }
    return of(name, all);
  }

  /** The file, held in memory if it is a pipe, which can be read only once. */
  public TextFile rereadable() {
    return path == null || Files.isRegularFile(path)
        ? this
        : loaded(MAX_PIPED, "more than the limit of 1 GB came through the pipe; save it as a file");
  }

  public byte[] head(int count) {
    try (InputStream in = open()) {
      return in.readNBytes(count);
    } catch (IOException e) {
      throw unreadable(e);
    }
  }

  /** What the file is if it is known not to be text; else the empty text. */
  public String format() {
    String head = new String(head(4), StandardCharsets.ISO_8859_1);
    return FORMATS.getOrDefault(
        head, FORMATS.getOrDefault(head.substring(0, Math.min(2, head.length())), ""));
  }

  public void requireText() {
    if (!format().isEmpty()) {
      throw start()
          .error(
              "this is %s; a model must be YAML, JSON or .jsimg, and data must be CSV or .xlsx",
              format());
    }
  }

  /** The character set that is stated, or else the one that the bytes suggest. */
  public Charset charset(@Nullable Charset stated) {
    try (InputStream in = open()) {
      return stated != null
          ? stated
          : Charset.forName(
              Objects.requireNonNullElse(UniversalDetector.detectCharset(in), "windows-1252"));
    } catch (IOException | UnsupportedCharsetException e) {
      throw unreadable(e);
    }
  }

  /**
   * The character set that a user names, as Java or Python does. An unknown one is an argument
   * error.
   */
  public static Charset charsetNamed(String name) {
    try {
      return Charset.forName(
          name.strip().replaceFirst("(?i)^(cp|latin)-", "$1").replaceFirst("(?i)-sig$", ""));
    } catch (IllegalArgumentException unknown) {
      throw new IllegalArgumentException(
          "it must be a code page such as windows-1250, koi8-r, shift_jis or gbk", unknown);
    }
  }

  public String text(Charset charset) {
    try (Reader reader = reader(charset)) {
      StringWriter text = new StringWriter();
      reader.transferTo(text);
      return text.toString();
    } catch (IOException e) {
      throw unreadable(e);
    }
  }

  /** The text after any byte-order mark. */
  public BufferedReader reader(Charset charset) throws IOException {
    BufferedReader reader = new BufferedReader(new InputStreamReader(open(), charset), 1 << 14);
    do {
      reader.mark(1);
    } while (reader.read() == '\uFEFF');
    reader.reset();
    return reader;
  }

  public InputException unreadable(Exception cause) {
    String reason = cause instanceof NoSuchFileException ? "there is no such file" : reason(cause);
    return new InputException(Words.printable(name + ": cannot be read: " + reason));
  }

  /** Why a file could not be read or written. */
  public static String reason(Exception cause) {
    return cause instanceof AccessDeniedException
        ? "permission denied"
        : String.valueOf(cause.getMessage());
  }
}
