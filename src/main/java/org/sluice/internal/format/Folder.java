package org.sluice.internal.format;

import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.format.text.Location;
import org.sluice.internal.format.text.TextFile;
import org.sluice.internal.format.trace.Trace;
import org.sluice.internal.format.trace.TraceRequest;
import org.sluice.internal.model.Clock;
import org.sluice.internal.util.Words;

/** The files that a model names, relative to it. Remembers them, and the traces read from them. */
public final class Folder {
  private record Read(TraceRequest request, @Nullable Clock clock) {}

  private final Function<String, TextFile> resolver;
  private final Map<String, TextFile> opened = new ConcurrentHashMap<>();
  private final Map<Read, Trace> traces = new ConcurrentHashMap<>();

  public Folder(Function<String, TextFile> resolver) {
    this.resolver = resolver;
  }

  public static Folder beside(Path file) {
    return new Folder(name -> TextFile.of(file.resolveSibling(name.replace('\\', '/'))));
  }

  /**
   * The caller says what each name holds, or throws {@link UncheckedIOException} to say why not.
   */
  public static Folder of(Function<String, byte[]> contents) {
    return new Folder(name -> TextFile.of(name, contents.apply(name)));
  }

  TextFile file(String name, Location at) {
    try {
      TextFile file = opened.computeIfAbsent(name, resolver);
      if (file.path() != null && !Files.isRegularFile(file.path())) {
        throw at.error("there is no file '%s'; paths are relative to the model", file.name());
      }
      return file;
    } catch (UncheckedIOException e) {
      throw at.error(Words.quote(name) + " cannot be read: " + e.getMessage());
    } catch (InvalidPathException e) {
      throw at.error(
          "'%s' is not a valid path; a name beyond ASCII needs a UTF-8 locale, such as"
              + " LC_ALL=C.UTF-8",
          name);
    }
  }

  Trace trace(TraceRequest request, @Nullable Clock clock) {
    return traces.computeIfAbsent(
        new Read(request, clock),
        key -> Trace.read(file(request.file(), request.at()), request, clock));
  }

  /** The files named so far, by the names the model gives them. */
  public Map<String, TextFile> files() {
    return new TreeMap<>(opened);
  }
}
