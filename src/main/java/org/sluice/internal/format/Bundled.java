package org.sluice.internal.format;

import java.util.List;
import org.sluice.error.InputException;
import org.sluice.internal.format.text.TextFile;
import org.sluice.internal.util.Resources;
import org.sluice.internal.util.Words;

/** The models that are carried in the jar. */
public final class Bundled {
  private static final String FOLDER = "/org/sluice/examples/";

  private Bundled() {}

  /** Their names, in the order of the index. */
  public static List<String> names() {
    return Resources.text(FOLDER + "index.txt")
        .lines()
        .filter(line -> !line.isBlank() && !line.startsWith("#"))
        .toList();
  }

  public static ModelSource source(String name) {
    String bare = name.replaceFirst("\\.yaml$", "");
    if (!names().contains(bare)) {
      throw new InputException(
          "there is no example " + Words.quote(name) + "; " + Words.suggest(bare, names()));
    }
    return ModelSource.read(file(bare + ".yaml"), new Folder(Bundled::file));
  }

  private static TextFile file(String name) {
    return TextFile.of(name, Resources.bytes(FOLDER + name).orElseThrow());
  }
}
