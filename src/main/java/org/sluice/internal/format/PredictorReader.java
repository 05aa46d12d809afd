package org.sluice.internal.format;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.sluice.internal.format.text.Node;
import org.sluice.internal.model.Predictor;
import org.sluice.internal.util.Words;

/** Reads the `predicts` key of a trained network. */
record PredictorReader(Names names, Values values) {
  Predictor read(Node node) {
    Fields fields = new Fields(node, "predicts", List.of("inputs", "outputs"), values.problems);
    Set<String> parameters = values.parameters().keySet();
    Map<String, String> inputs = new LinkedHashMap<>();
    for (Node.Entry entry :
        Fields.named(fields.require("inputs", "predicts"), "inputs", values.problems)) {
      String parameter = values.text(entry.value(), "an input");
      if (!parameters.contains(parameter)) {
        values.problems.add(
            entry.value().at(),
            "unknown parameter "
                + Words.quote(parameter)
                + "; "
                + values.suggest(parameter, parameters));
      }
      inputs.put(entry.key().text(), parameter);
    }
    return new Predictor(
        inputs,
        Fields.named(fields.require("outputs", "predicts"), "outputs", values.problems).stream()
            .map(
                entry -> {
                  Fields output =
                      new Fields(
                          entry.value(),
                          "an output",
                          List.of("queue", "offset", "scale"),
                          values.problems);
                  return new Predictor.Prediction(
                      entry.key().text(),
                      names.find(output.require("queue", "an output"), "queue"),
                      values.number(output.get("offset"), "offset", Range.ANY, 0),
                      values.number(output.get("scale"), "scale", Range.ANY, 1));
                })
            .toList());
  }
}
