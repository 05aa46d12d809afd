package org.sluice;

import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.sluice.internal.format.Bundled;
import org.sluice.internal.format.ModelSource;
import org.sluice.internal.learn.SyntheticTraffic;
import org.sluice.internal.report.data.Claim;
import org.sluice.internal.report.data.Output;
import org.sluice.internal.report.data.SchemaJson;

/** The models that come with Sluice. */
public final class Examples {
  private static final String TRAFFIC = "traffic-matrix";

  private Examples() {}

  /**
   * Returns each example's name and title. All but traffic-matrix, which is data, are for {@link
   * Network#example}.
   */
  public static Map<String, String> list() {
    Map<String, String> titles = new LinkedHashMap<>();
    Bundled.names().forEach(name -> titles.put(name, Network.example(name).name()));
    titles.put(TRAFFIC, "Made-up flows and routing, for `learn`");
    return Collections.unmodifiableMap(titles);
  }

  /** Returns an example's files by name, the model first. */
  public static Map<String, String> files(String name) {
    if (name.equals(TRAFFIC)) {
      return SyntheticTraffic.files();
    }
    ModelSource source = Bundled.source(name);
    source.model(Map.of());
    Map<String, String> files = new LinkedHashMap<>(Map.of(source.file(), source.text()));
    source
        .folder()
        .files()
        .forEach((file, content) -> files.put(file, content.text(StandardCharsets.UTF_8)));
    return files;
  }

  /**
   * Writes an example's files to a folder, and returns a line that names them.
   *
   * @param overwrite whether to replace a file that has been edited, or that Sluice did not write
   */
  public static String write(String name, Path folder, boolean overwrite) {
    Map<String, String> files = files(name);
    List<String> names = List.copyOf(files.keySet());
    Claim claim = new Claim("examples " + name, names, any -> true, List.of(), overwrite);
    Consumer<Output> all =
        out -> files.forEach((file, text) -> out.text(file, own -> own.write(text)));
    return Output.write(folder, claim, all).get(0);
  }

  /** Returns the JSON Schema of the model format, for editors. */
  public static String schema() {
    return SchemaJson.text();
  }
}
