package org.sluice.cli.explore;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.sluice.Network;
import org.sluice.error.InputException;

/** A model on the disk. It reads only files under the model's folder, and writes none. */
final class FileSource implements Source {
  private static final int MAX_FOLLOWED = 100;

  private final Path file;
  private final Path folder;
  private final Set<Path> followed = new ConcurrentSkipListSet<>();

  FileSource(Path model) {
    file = model.toAbsolutePath();
    try {
      if (!Files.isRegularFile(file)) {
        throw new InputException(model + ": cannot be read: there is no such file");
      }
      folder = file.resolveSibling(".").toRealPath();
      model();
    } catch (IOException | Refusal e) {
      throw new InputException(e.getMessage() == null ? e.toString() : e.getMessage());
    }
  }

  private String fileName() {
    return String.valueOf(file.getFileName());
  }

  private boolean imported() {
    return fileName().toLowerCase(Locale.ROOT).matches("(?s).*\\.jsim[gw]");
  }

  @Override
  public String name() {
    return imported() ? fileName().replaceFirst("\\.\\w+$", ".yaml") : fileName();
  }

  private byte[] model() {
    try (InputStream in = Files.newInputStream(file)) {
      byte[] bytes = in.readNBytes(Limits.MODEL_BYTES + 1);
      if (bytes.length > Limits.MODEL_BYTES) {
        throw Refusal.tooLarge(fileName(), "1 MB");
      }
      return bytes;
    } catch (IOException e) {
      throw new Refusal(404, fileName() + " cannot be read: " + reason(e));
    }
  }

  /** A model with errors has no network, but it must still open in the editor. */
  @Override
  public String text() {
    byte[] bytes = model();
    String text;
    try {
      text = Network.read(fileName(), bytes, data(new HashMap<>())).yaml();
    } catch (InputException broken) {
      if (imported()) {
        throw broken;
      }
      text = decoded(bytes);
    }
    return text.replace("\r\n", "\n").replace('\r', '\n');
  }

  private static String decoded(byte[] bytes) {
    if (bytes.length >= 2 && bytes[0] + bytes[1] == (byte) 0xfe + (byte) 0xff && bytes[0] < 0) {
      return new String(bytes, UTF_16);
    }
    try {
      return UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes)).toString().replace("\uFEFF", "");
    } catch (CharacterCodingException e) {
      return new String(bytes, Charset.forName("windows-1252"));
    }
  }

  /** An unchanged translation is read from its original, which knows what was approximated. */
  @Override
  public Network read(String text, Map<String, byte[]> data) {
    return imported() && text.equals(text())
        ? Network.read(fileName(), model(), data(data))
        : Network.read(name(), text.getBytes(UTF_8), data(data));
  }

  @Override
  public String identity() {
    return folder.resolve(fileName()).toString();
  }

  @Override
  public String stamp() {
    return Stream.concat(Stream.of(file), followed.stream())
        .map(FileSource::stampOf)
        .collect(Collectors.joining(" "));
  }

  private static String stampOf(Path path) {
    try {
      BasicFileAttributes about = Files.readAttributes(path, BasicFileAttributes.class);
      return about.lastModifiedTime() + "/" + about.size();
    } catch (IOException e) {
      return "missing";
    }
  }

  /** The data files of one reading of the model. */
  private Function<String, byte[]> data(Map<String, byte[]> read) {
    AtomicInteger left = new AtomicInteger(Limits.DATA_BYTES);
    return name -> {
      try (InputStream in = Files.newInputStream(inside(name))) {
        byte[] bytes = in.readNBytes(Math.max(0, left.get()) + 1);
        if (left.addAndGet(-bytes.length) < 0) {
          throw new IOException("the data files are past the explorer's limit of 64 MB");
        }
        read.put(folder.relativize(named(name)).toString().replace('\\', '/'), bytes);
        return bytes;
      } catch (IOException e) {
        throw new UncheckedIOException(reason(e), e);
      }
    };
  }

  private Path named(String name) {
    return folder.resolve(name.replace('\\', '/')).normalize();
  }

  /** The name is judged first, so that nothing is learnt of what lies outside; then any links. */
  private Path inside(String name) throws IOException {
    Path named = named(name);
    if (named.startsWith(folder) && followed.size() < MAX_FOLLOWED) {
      followed.add(named);
    }
    Path real = named.startsWith(folder) ? named.toRealPath() : named;
    if (!real.startsWith(folder)) {
      throw new IOException("the explorer reads only files under the model's folder");
    }
    if (!Files.isRegularFile(real)) {
      throw new NoSuchFileException(name);
    }
    return real;
  }

  private static String reason(IOException e) {
    if (e instanceof java.nio.file.AccessDeniedException) {
      return "permission denied";
    }
    return e instanceof NoSuchFileException
        ? "there is no such file"
        : String.valueOf(e.getMessage());
  }
}
