package org.sluice.cli.explore;

import java.io.IOException;
import java.io.InputStream;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The page's own files, from the jar. */
final class Assets {
  private static final Map<String, String> TYPES =
      Map.of("html", "text/html", "js", "text/javascript", "css", "text/css");

  private static final Map<String, String> LIBRARIES =
      Map.of(
          "uPlot", "/META-INF/resources/webjars/uplot/1.6.30/dist/",
          "jszip", "/META-INF/resources/webjars/jszip/3.10.1/");

  private Assets() {}

  static Reply named(String route) throws IOException {
    String name = route.isEmpty() ? "explorer.html" : route;
    String folder = LIBRARIES.getOrDefault(name.replaceFirst("\\..*", ""), "/org/sluice/web/");
    boolean plain = route.isEmpty() || name.matches("[A-Za-z]+(\\.[a-z]+){0,2}\\.(js|css)");
    try (InputStream in = plain ? open(folder + name) : null) {
      if (in == null) {
        throw new Refusal(404, "the explorer has no such file");
      }
      return new Reply(
          TYPES.get(name.substring(name.lastIndexOf('.') + 1)) + "; charset=utf-8",
          in.readAllBytes());
    }
  }

  /** On the module path a class sees only its own module's files, and its loader the webjars'. */
  private static @Nullable InputStream open(String path) {
    InputStream own = Assets.class.getResourceAsStream(path);
    return own != null ? own : Assets.class.getClassLoader().getResourceAsStream(path.substring(1));
  }
}
