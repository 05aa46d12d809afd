package org.sluice.cli.explore;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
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
      try {
        run.write(folder);
        return name.equals(EVERYTHING) ? zipped(folder) : Files.readAllBytes(folder.resolve(name));
      } finally {
        for (Path file : list(folder)) {
          Files.delete(file);
        }
        Files.delete(folder);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static List<Path> list(Path folder) throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      return files.sorted().toList();
    }
  }

  private static byte[] zipped(Path folder) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
      for (Path file : list(folder)) {
        String name = folder.relativize(file).toString();
        if (!name.startsWith(".")) {
          zip.putNextEntry(new ZipEntry(name));
          Files.copy(file, zip);
        }
      }
    }
    return bytes.toByteArray();
  }
}
