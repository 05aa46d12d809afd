package org.sluice.internal.report.data;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.awt.image.BufferedImage;
import java.io.BufferedOutputStream;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.imageio.ImageIO;
import javax.imageio.stream.ImageOutputStream;
import javax.imageio.stream.MemoryCacheImageOutputStream;
import org.sluice.error.InputException;
import org.sluice.internal.format.text.TextFile;
import org.sluice.internal.report.chart.Figure;
import org.sluice.internal.util.Words;

/**
 * A folder of results. Every file is written under another name first, and none appears unless all
 * were.
 */
public final class Output {
  /** What goes into one file. */
  public interface Content {
    void write(OutputStream stream) throws IOException;
  }

  /** What goes into one file of text. */
  public interface Lines {
    void write(Writer writer) throws IOException;
  }

  /** After a file's name: the process that is writing it, and a number of its own. */
  private static final String TEMPORARY = "\\.(?:(\\d{1,18})-)?\\p{XDigit}+\\.tmp";

  private final Path folder;
  private final Claim claim;
  private final Map<String, Path> staged = new LinkedHashMap<>();
  private final List<Path> temporaries = new ArrayList<>();
  private final List<String> removed = new ArrayList<>();
  private final List<String> notes = new ArrayList<>();

  private Output(Path folder, Claim claim) {
    this.folder = folder;
    this.claim = claim;
  }

  /** Writes the files, and returns lines that say what was written, removed and left out. */
  public static List<String> write(Path folder, Claim claim, Consumer<Output> files) {
    Output output = new Output(folder, claim);
    try {
      Files.createDirectories(folder);
      files.accept(output);
      output.commit();
    } catch (IOException e) {
      throw unwritable(folder, e);
    } catch (UncheckedIOException e) {
      throw unwritable(folder, e.getCause() == null ? e : e.getCause());
    } finally {
      output.temporaries.forEach(path -> path.toFile().delete());
    }
    if (!output.removed.isEmpty()) {
      output.notes.add(0, "Removed " + String.join(", ", output.removed) + " of an earlier run");
    }
    output.notes.add(0, "Wrote " + String.join(", ", output.staged.keySet()) + " to " + folder);
    return output.notes;
  }

  private void commit() throws IOException {
    Map<String, String> digests = new LinkedHashMap<>();
    for (Map.Entry<String, Path> file : staged.entrySet()) {
      digests.put(file.getKey(), Ledger.digest(file.getValue()));
    }
    // The folder may have changed during the work.
    claim.check(folder, staged.keySet(), digests);
    Ledger.enter(
        folder,
        digests.entrySet().stream()
            .map(file -> new Ledger.Entry(file.getValue(), claim.command(), file.getKey()))
            .toList(),
        ledger -> {
          for (Map.Entry<String, Path> file : staged.entrySet()) {
            Files.move(
                file.getValue(), folder.resolve(file.getKey()), StandardCopyOption.ATOMIC_MOVE);
          }
          removeStale(ledger);
        });
  }

  private void removeStale(Ledger ledger) throws IOException {
    for (String name : claim.names()) {
      Path file = folder.resolve(name);
      if (!staged.containsKey(name)
          && !claim.reads(file)
          && ledger.owns(claim.command(), folder, name)) {
        Files.delete(file);
        removed.add(name);
      }
    }
    try (DirectoryStream<Path> hidden = Files.newDirectoryStream(folder, ".*.tmp")) {
      for (Path file : hidden) {
        if (isAbandoned(String.valueOf(file.getFileName())) && !claim.reads(file)) {
          file.toFile().delete();
        }
      }
    }
  }

  private boolean isAbandoned(String temporary) {
    return claim.names().stream()
        .map(name -> Pattern.compile(Pattern.quote("." + name) + TEMPORARY).matcher(temporary))
        .filter(Matcher::matches)
        .map(match -> Optional.ofNullable(match.group(1)).map(Long::valueOf))
        .anyMatch(writer -> writer.flatMap(ProcessHandle::of).isEmpty());
  }

  public static InputException unwritable(Path folder, Exception cause) {
    return new InputException(
        "cannot write to "
            + folder
            + ": "
            + (cause instanceof java.nio.file.FileAlreadyExistsException
                ? "it is a file, not a folder"
                : TextFile.reason(cause)));
  }

  /** Adds a file that is already whole in the folder, under another name. It survives a failure. */
  void rename(Path whole, String name) {
    assert claim.names().contains(name) && claim.writes().test(name) : name + " was not claimed";
    staged.put(name, whole);
  }

  public void add(String name, Content content) {
    String mark = ProcessHandle.current().pid() + "-" + Long.toHexString(System.nanoTime());
    Path temporary = folder.resolve("." + name + "." + mark + ".tmp");
    rename(temporary, name);
    temporaries.add(temporary);
    temporary.toFile().deleteOnExit();
    try (OutputStream stream =
        new BufferedOutputStream(
            Files.newOutputStream(temporary, StandardOpenOption.CREATE_NEW), 1 << 16)) {
      content.write(stream);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public void text(String name, Lines lines) {
    add(
        name,
        stream -> {
          Writer writer = new BufferedWriter(new OutputStreamWriter(stream, UTF_8), 1 << 16);
          lines.write(writer);
          writer.flush();
        });
  }

  /**
   * Adds a chart as PNG and SVG. Java cannot draw without a font, and then the numbers still go
   * out.
   */
  public void chart(String name, Supplier<Figure> figure) {
    Figure drawn;
    BufferedImage image;
    try {
      drawn = figure.get();
      image = drawn.image();
    } catch (LinkageError | InternalError | java.awt.AWTError | RuntimeException e) {
      notes.add(
          "No chart was drawn ("
              + Words.printable(e.toString())
              + "). If Java has no font, install fontconfig and fonts-dejavu-core.");
      return;
    }
    // The two encodings take about as long as each other.
    CompletableFuture<String> svg = CompletableFuture.supplyAsync(drawn::svg);
    add(
        name + ".png",
        stream -> {
          // Given a plain stream, ImageIO would need a temporary file.
          try (ImageOutputStream buffered = new MemoryCacheImageOutputStream(stream)) {
            ImageIO.write(image, "png", buffered);
          }
        });
    text(name + ".svg", writer -> writer.write(svg.join()));
  }
}
