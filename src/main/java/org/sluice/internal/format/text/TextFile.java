package org.sluice.internal.format.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.StringWriter;
import java.io.Writer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.sluice.error.InputException;
import org.sluice.internal.util.Words;

/** A file of text in whatever encoding it was saved: on disk, or held in memory. */
public record TextFile(String name, @Nullable Path path, byte[] bytes) {
  private static final Charset WINDOWS = Charset.forName("windows-1252");

  public static TextFile of(Path path) {
    return new TextFile(path.toString(), path, new byte[0]);
  }

  public static TextFile of(String name, byte[] bytes) {
    return new TextFile(name, null, bytes);
  }

  public InputStream open() throws IOException {
    return path == null ? new ByteArrayInputStream(bytes) : Files.newInputStream(path);
  }

  /** The file in memory, if it has at most this many bytes. A pipe can be read only once. */
  public Optional<TextFile> loaded(int most) {
    try (InputStream in = open()) {
      byte[] all = in.readNBytes(most + 1);
      return all.length > most ? Optional.empty() : Optional.of(of(name, all));
    } catch (IOException e) {
      throw unreadable(e);
    }
  }

  public String text() {
    try (Reader reader = reader(charset())) {
      StringWriter text = new StringWriter();
      reader.transferTo(text);
      return text.toString();
    } catch (IOException e) {
      throw unreadable(e);
    }
  }

  /** The text after any byte-order mark. */
  BufferedReader reader(Charset charset) throws IOException {
    BufferedReader reader = new BufferedReader(new InputStreamReader(open(), charset), 1 << 14);
    do {
      reader.mark(1);
    } while (reader.read() == '\uFEFF');
    reader.reset();
    return reader;
  }

  /**
   * UTF-16 or UTF-32 by its mark or its zero bytes; else UTF-8 if it all decodes; else
   * Windows-1252.
   */
  Charset charset() throws IOException {
    byte[] head;
    try (InputStream in = open()) {
      head = in.readNBytes(4);
    }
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
    try (Reader strict = new InputStreamReader(open(), UTF_8.newDecoder())) {
      strict.transferTo(Writer.nullWriter());
      return UTF_8;
    } catch (CharacterCodingException e) {
      return WINDOWS;
    }
  }

  public InputException unreadable(IOException cause) {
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
