package org.sluice.internal.util;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Files that are carried in the jar. */
public final class Resources {
  private Resources() {}

  public static Optional<byte[]> bytes(String path) {
    try (InputStream in = open(path)) {
      return in == null ? Optional.empty() : Optional.of(in.readAllBytes());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** On the module path a class sees only its own module's files, and its loader the webjars'. */
  private static @Nullable InputStream open(String path) {
    return path.startsWith("/META-INF/resources/")
        ? Resources.class.getClassLoader().getResourceAsStream(path.substring(1))
        : Resources.class.getResourceAsStream(path);
  }

  public static String text(String path) {
    return new String(bytes(path).orElseThrow(), UTF_8);
  }
}
