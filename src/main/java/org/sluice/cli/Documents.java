package org.sluice.cli;

import com.fasterxml.jackson.core.io.JsonStringEncoder;
import java.util.Map;
import java.util.stream.Collectors;
import org.sluice.Network;

/** The JSON of the commands that give text and no result. */
final class Documents {
  private Documents() {}

  static String of(String field, Map<String, String> texts) {
    return texts.entrySet().stream()
        .map(entry -> quote(entry.getKey()) + ":" + quote(entry.getValue()))
        .collect(Collectors.joining(",", "{" + quote(field) + ":{", "}}\n"));
  }

  static String imported(Network network) {
    return network.warnings().stream()
        .map(Documents::quote)
        .collect(
            Collectors.joining(
                ",", "{\"model\":" + quote(network.yaml()) + ",\"warnings\":[", "]}\n"));
  }

  private static String quote(String text) {
    return '"' + new String(JsonStringEncoder.getInstance().quoteAsString(text)) + '"';
  }
}
