package org.sluice.cli;

import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;
import org.sluice.Network;
import org.sluice.Options;
import org.sluice.error.InputException;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** A command about one model. */
abstract class ModelCommand extends ReportingCommand {
  @Parameters(
      index = "0",
      paramLabel = "MODEL",
      description = "A model file: YAML, or JMT's .jsimg.")
  Path model = Path.of("");

  @Option(
      names = "--set",
      order = 3,
      paramLabel = "NAME=VALUE",
      description = "Override a parameter; repeatable.")
  List<String> settings = new ArrayList<>();

  @Option(
      names = "--until",
      order = 4,
      paramLabel = "T",
      description = "End time, such as 60, 1d or 17:00.")
  @Nullable String until;

  @Option(
      names = "--queues",
      order = 5,
      split = ",",
      paramLabel = "NAME",
      description = "Report only these.")
  List<String> queues = new ArrayList<>();

  private @Nullable Network network;

  final Network network() {
    if (network == null) {
      network = load(model);
    }
    return network;
  }

  /** Plain numbers are set as the model is read. One with a unit needs the model's own first. */
  final Network load(Path file) {
    Map<String, String> texts = pairs(settings, "--set");
    Map<String, Double> plain = new LinkedHashMap<>();
    texts.forEach((name, text) -> plain(text).ifPresent(number -> plain.put(name, number)));
    Network loaded = Network.load(file, plain);
    texts.keySet().removeAll(plain.keySet());
    for (Map.Entry<String, String> setting : texts.entrySet()) {
      loaded =
          loaded.with(
              setting.getKey(), number(loaded, setting.getValue(), "--set " + setting.getKey()));
    }
    return loaded;
  }

  static OptionalDouble plain(String text) {
    try {
      return OptionalDouble.of(new BigDecimal(text.strip()).doubleValue());
    } catch (NumberFormatException e) {
      return OptionalDouble.empty();
    }
  }

  /** A flag's number, which may have a unit of time. */
  static double number(Network network, String text, String flag) {
    try {
      return plain(text).orElseGet(() -> network.value(text));
    } catch (InputException e) {
      throw new InputException(flag + " is " + e.getMessage());
    }
  }

  /** Reads a flag's values of the form name=value. */
  static Map<String, Double> assignments(List<String> texts, String flag, Network network) {
    Map<String, Double> values = new LinkedHashMap<>();
    pairs(texts, flag).forEach((name, text) -> values.put(name, number(network, text, flag)));
    return values;
  }

  static Map<String, String> pairs(List<String> texts, String flag) {
    Map<String, String> pairs = new LinkedHashMap<>();
    for (String text : texts) {
      int equals = text.lastIndexOf('=');
      if (equals < 1) {
        throw new InputException(flag + " needs name=value, not '" + text.strip() + "'");
      }
      pairs.put(text.substring(0, equals).strip(), text.substring(equals + 1));
    }
    return pairs;
  }

  /** A parameter and the ends of its range. */
  record Range(String name, double from, double to) {}

  /** Reads a flag's value of the form name=from:to. */
  final Range range(String text, String flag) {
    int equals = text.lastIndexOf('=');
    String[] ends = text.substring(equals + 1).split(":", -1);
    if (equals < 1 || ends.length != 2) {
      throw new InputException(flag + " needs name=from:to, not '" + text + "'");
    }
    String name = text.substring(0, equals).strip();
    return new Range(name, number(network(), ends[0], flag), number(network(), ends[1], flag));
  }

  @Override
  Options options() {
    Options options = super.options().queues(queues.toArray(String[]::new));
    return until == null ? options : options.until(number(network(), until, "--until"));
  }
}
