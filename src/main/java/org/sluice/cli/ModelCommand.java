package org.sluice.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.sluice.Network;
import org.sluice.Options;
import org.sluice.error.InputException;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** A command about one model. */
abstract class ModelCommand extends ReportingCommand {
  @Parameters(paramLabel = "MODEL", description = "A model file: YAML, or JMT's .jsimg.")
  Path model = Path.of("");

  @Option(
      names = "--set",
      order = 3,
      paramLabel = "NAME=VALUE",
      description = "Override a parameter; repeatable.")
  List<String> settings = new ArrayList<>();

  @Option(names = "--until", order = 4, paramLabel = "T", description = "End time.")
  @Nullable Double until;

  @Option(
      names = "--queues",
      order = 5,
      split = ",",
      paramLabel = "NAME",
      description = "Report only these.")
  List<String> queues = new ArrayList<>();

  final Network network() {
    checkFolder();
    Map<String, Double> parameters = new LinkedHashMap<>();
    for (String setting : settings) {
      int equals = setting.lastIndexOf('=');
      if (equals < 1) {
        throw new InputException("--set needs name=value, not '" + setting + "'");
      }
      parameters.put(
          setting.substring(0, equals).strip(),
          number(setting.substring(equals + 1), "--set " + setting.substring(0, equals)));
    }
    return Network.load(model, parameters);
  }

  Options options() {
    Options options = Options.defaults().queues(queues.toArray(String[]::new)).progress(progress);
    return until == null ? options : options.until(until);
  }
}
