package org.sluice.internal.format;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.sluice.internal.format.text.Node;
import org.sluice.internal.model.Predictor;
import org.sluice.internal.model.Quantity;
import org.sluice.internal.util.Words;

/** Reads the `predicts` key of a trained network. */
record PredictorReader(Names names, Values values) {
  Template<Predictor> read(Node node) {
    Fields fields = new Fields(node, "predicts", List.of("inputs", "outputs"), values.problems);
    Map<String, String> inputs = new LinkedHashMap<>();
    for (Node.Entry entry :
        Fields.named(fields.require("inputs", "predicts"), "inputs", values.problems)) {
      String parameter = values.text(entry.value(), "an input");
      if (!values.parameters().contains(parameter)) {
        values.problems.add(
            entry.value().at(),
            "unknown parameter "
                + Words.quote(parameter)
                + "; "
                + values.suggest(parameter, values.parameters()));
      }
      inputs.put(entry.key().text(), parameter);
    }
    List<Template<Predictor.Prediction>> outputs =
        Fields.named(fields.require("outputs", "predicts"), "outputs", values.problems).stream()
            .map(this::output)
            .toList();
    return binding -> new Predictor(inputs, Template.all(outputs, binding));
  }

  private Template<Predictor.Prediction> output(Node.Entry entry) {
    Fields fields =
        new Fields(
            entry.value(), "an output", List.of("queue", "offset", "scale"), values.problems);
    int queue = names.find(fields.require("queue", "an output"), "queue");
    Template<Quantity> offset = values.number(fields.get("offset"), "offset", Range.ANY, 0);
    Template<Quantity> scale = values.number(fields.get("scale"), "scale", Range.ANY, 1);
    return binding ->
        new Predictor.Prediction(
            entry.key().text(), queue, offset.at(binding).value(), scale.at(binding).value());
  }
}
