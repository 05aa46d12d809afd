package org.sluice.internal.report.data;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.channels.FileLockInterruptionException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.zip.CRC32C;
import java.util.zip.CheckedInputStream;

/**
 * A folder's record of what Sluice wrote there. It is locked while it is open, since several
 * commands may share a folder. A process holds a file's lock only once, so its threads take turns.
 */
final class Ledger {
  static final String NAME = ".sluice-files";

  private static final String HEADING =
      "# Sluice wrote these files, and may replace them unless they are edited.\n";
  private static final Pattern LINE = Pattern.compile("(?m)^(\\d+x\\p{XDigit}+)\t(.+)\t(.+)$");

  record Entry(String digest, String command, String name) {}

  /** A change to the folder, made while no other is. */
  interface Change {
    void make(Ledger before) throws IOException;
  }

  private final Set<Entry> entries = new LinkedHashSet<>();

  private Ledger(Path folder, String text) throws IOException {
    if (text.isEmpty()) {
      entries.addAll(Unrecorded.results(folder));
    } else if (!text.startsWith(HEADING.strip())) {
      throw new IOException(NAME + " is not Sluice's record of the folder; move it away");
    }
    LINE.matcher(text)
        .results()
        .forEach(line -> entries.add(new Entry(line.group(1), line.group(2), line.group(3))));
  }

  static synchronized Ledger read(Path folder) throws IOException {
    if (!Files.exists(folder.resolve(NAME), NOFOLLOW_LINKS)) {
      return new Ledger(folder, "");
    }
    try (FileChannel channel = FileChannel.open(folder.resolve(NAME), READ, NOFOLLOW_LINKS)) {
      return locked(folder, channel, true);
    }
  }

  /**
   * Enters new files around the change that puts them in place. Until it is over the old entries
   * stay too, so that a command that is killed halfway leaves no file that looks edited.
   */
  static synchronized void enter(Path folder, List<Entry> written, Change change)
      throws IOException {
    try (FileChannel channel =
        FileChannel.open(folder.resolve(NAME), CREATE, READ, WRITE, NOFOLLOW_LINKS)) {
      Ledger ledger = locked(folder, channel, false);
      ledger.entries.addAll(written);
      ledger.save(channel);
      change.make(ledger);
      Set<String> names = written.stream().map(Entry::name).collect(Collectors.toSet());
      ledger.entries.removeIf(
          entry ->
              names.contains(entry.name)
                  ? !written.contains(entry)
                  : !folder.resolve(entry.name).toFile().exists());
      ledger.save(channel);
    }
  }

  private static Ledger locked(Path folder, FileChannel channel, boolean shared)
      throws IOException {
    try {
      channel.lock(0, Long.MAX_VALUE, shared);
    } catch (FileLockInterruptionException e) {
      throw e;
    } catch (IOException noLocks) {
      // Some network file systems have none, and must still take results.
    }
    return new Ledger(folder, new String(Channels.newInputStream(channel).readAllBytes(), UTF_8));
  }

  private void save(FileChannel channel) throws IOException {
    byte[] bytes =
        entries.stream()
            .map(entry -> String.join("\t", entry.digest, entry.command, entry.name) + "\n")
            .collect(Collectors.joining("", HEADING, ""))
            .getBytes(UTF_8);
    Channels.newOutputStream(channel.position(0)).write(bytes);
    channel.truncate(bytes.length);
  }

  boolean knows(String name) {
    return entries.stream().anyMatch(entry -> entry.name.equals(name));
  }

  /** Whether some command wrote the file with these contents. */
  boolean holds(String name, String digest) {
    return entries.stream().anyMatch(e -> e.name.equals(name) && e.digest.equals(digest));
  }

  /** Whether this command wrote the file as it now is. */
  boolean owns(String command, Path folder, String name) throws IOException {
    return knows(name) && entries.contains(new Entry(digest(folder.resolve(name)), command, name));
  }

  /** Empty for a link or a missing file, which Sluice never wrote. */
  static String digest(Path file) throws IOException {
    if (!Files.isRegularFile(file, NOFOLLOW_LINKS)) {
      return "";
    }
    // Edits are accidents, so a checksum serves, and is far quicker on a large sweep than a hash.
    try (CheckedInputStream in = new CheckedInputStream(Files.newInputStream(file), new CRC32C())) {
      long bytes = in.transferTo(OutputStream.nullOutputStream());
      return bytes + "x" + Long.toHexString(in.getChecksum().getValue());
    }
  }
}
