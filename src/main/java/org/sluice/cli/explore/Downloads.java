package org.sluice.cli.explore;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.sluice.Run;

/** The files that a page offers. The browser saves them, under a name that is free. */
final class Downloads {
  static final String EVERYTHING = "results.zip";
  static final List<String> OF_A_RUN = List.of("trajectory.csv", "report.html", EVERYTHING);

  private Downloads() {}

  /** One of {@link #OF_A_RUN}, as {@code --out} would write it. */
  static byte[] of(Run run, String name) {
    try {
      Path folder = Files.createTempDirectory("sluice");
      Map<String, byte[]> files = new TreeMap<>();
      try {
        run.write(folder);
        for (Path file : list(folder)) {
          files.put(folder.relativize(file).toString(), Files.readAllBytes(file));
        }
      } finally {
        for (Path file : list(folder)) {
          Files.delete(file);
        }
        Files.delete(folder);
      }
      // The folder's record is no result.
      files.keySet().removeIf(file -> file.startsWith("."));
      return name.equals(EVERYTHING) ? zipped(files) : Objects.requireNonNull(files.get(name));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static List<Path> list(Path folder) throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      return files.sorted().toList();
    }
  }

  static byte[] zipped(Map<String, byte[]> files) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
      for (Map.Entry<String, byte[]> file : files.entrySet()) {
        zip.putNextEntry(new ZipEntry(file.getKey()));
        zip.write(file.getValue());
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }
}
