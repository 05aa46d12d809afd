package org.sluice.internal.report.data;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.sluice.error.InputException;

/**
 * What one command may do to a folder.
 *
 * @param command owns the files in the folder's record
 * @param names every file that the command can write
 * @param writes whether it may write that one this time
 * @param inputs the files that it reads, which it neither replaces nor removes
 * @param overwrite whether it may replace a file that is not Sluice's, or has been edited
 */
public record Claim(
    String command,
    List<String> names,
    Predicate<String> writes,
    List<Path> inputs,
    boolean overwrite) {

  public static Claim of(Product product, boolean overwrite) {
    return new Claim(product.word(), product.names(), name -> true, List.of(), overwrite);
  }

  /** For a part of the result, written on its own as that command would. */
  public Claim as(Product product) {
    return of(product, overwrite).reading(inputs.stream());
  }

  public Claim only(Predicate<String> written) {
    return new Claim(command, names, writes.and(written), inputs, overwrite);
  }

  public Claim reading(Stream<Path> files) {
    return new Claim(
        command, names, writes, Stream.concat(inputs.stream(), files).toList(), overwrite);
  }

  /** Refuses a folder that the files could not go to. It changes nothing. */
  public void check(Path folder) {
    try {
      check(folder, names.stream().filter(writes).toList(), Map.of());
    } catch (IOException e) {
      throw Output.unwritable(folder, e);
    }
  }

  /** {@code digests} are those of the new contents, where they are known. */
  void check(Path folder, Iterable<String> written, Map<String, String> digests)
      throws IOException {
    Path nearest = folder.toAbsolutePath();
    while (!Files.exists(nearest, NOFOLLOW_LINKS) && nearest.getParent() != null) {
      nearest = nearest.getParent();
    }
    if (!Files.isDirectory(nearest)) {
      throw new IOException(nearest.getFileName() + " is a file, not a folder");
    }
    if (!Files.isWritable(nearest)) {
      throw new IOException("permission denied");
    }
    Ledger ledger = Ledger.read(folder);
    List<String> faults = new ArrayList<>();
    boolean forcible = true;
    for (String name : written) {
      Path file = folder.resolve(name);
      if (Files.isDirectory(file, NOFOLLOW_LINKS)) {
        faults.add(file + " is a folder");
        forcible = false;
      } else if (reads(file)) {
        faults.add(file + " is an input of this command, and the results would replace it");
        forcible = false;
      } else if (!overwrite && Files.exists(file, NOFOLLOW_LINKS)) {
        String digest = Ledger.digest(file);
        if (!ledger.holds(name, digest) && !digest.equals(digests.get(name))) {
          faults.add(
              file
                  + (ledger.knows(name)
                      ? " has been edited since Sluice wrote it"
                      : " exists, and Sluice has no record of writing it"));
        }
      }
    }
    if (!faults.isEmpty()) {
      String them = faults.size() == 1 ? "it" : "them";
      throw new InputException(
          String.join("\n", faults)
              + (faults.size() == 1 ? "; " : "\n")
              + "choose another --out, or "
              + (forcible ? "add --overwrite to replace " : "rename ")
              + them);
    }
  }

  /** By identity, since links and other spellings give a file many paths. */
  boolean reads(Path file) throws IOException {
    for (Path input : inputs) {
      if (Files.exists(file) && Files.exists(input) && Files.isSameFile(file, input)) {
        return true;
      }
    }
    return false;
  }
}
