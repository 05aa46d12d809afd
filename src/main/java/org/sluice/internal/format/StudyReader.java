package org.sluice.internal.format;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.sluice.internal.format.text.Location;
import org.sluice.internal.format.text.Node;
import org.sluice.internal.model.Predictor;
import org.sluice.internal.model.Quantity;
import org.sluice.internal.model.Shift;

/** Reads the keys that only studies use: `scenarios`, `ranges`, `shifts` and `predicts`. */
record StudyReader(Names names, Values values) {
  static final List<String> SHIFT_KEYS = List.of("length", "starts", "break", "cost");

  Template<Map<String, Map<String, Double>>> scenarios(Fields top) {
    Map<String, Template<Map<String, Double>>> scenarios = new LinkedHashMap<>();
    for (Node.Entry scenario : top.named("scenarios")) {
      String what = "scenario " + scenario.key().shown();
      Map<String, Template<Double>> settings = new LinkedHashMap<>();
      for (Node.Entry entry : values.named(scenario.value(), what)) {
        settings.put(values.parameter(entry.key(), what), number(entry.value(), entry));
      }
      scenarios.put(scenario.key().text(), all(settings));
    }
    return all(scenarios);
  }

  Template<Map<String, double[]>> ranges(Fields top) {
    Map<String, Template<double[]>> ranges = new LinkedHashMap<>();
    for (Node.Entry entry : top.named("ranges")) {
      String name = values.parameter(entry.key(), "ranges");
      Location at = entry.value().at();
      if (!(entry.value() instanceof Node.Sequence list) || list.items().size() != 2) {
        values.problems.add(at, "the range of '%s' must be [low, high]", name);
        continue;
      }
      Template<Double> low = number(list.items().get(0), entry);
      Template<Double> high = number(list.items().get(1), entry);
      ranges.put(
          name,
          binding -> {
            double[] ends = {low.at(binding), high.at(binding)};
            if (ends[0] > ends[1]) {
              binding.problems.add(at, "the range of '%s' must rise", name);
            }
            return ends;
          });
    }
    return all(ranges);
  }

  private Template<Double> number(Node node, Node.Entry parameter) {
    return values
        .number(node, parameter.key().text(), Range.ANY, Quantity.ONE)
        .map(Quantity::value);
  }

  private static <T> Template<Map<String, T>> all(Map<String, Template<T>> templates) {
    return binding -> {
      Map<String, T> made = new LinkedHashMap<>();
      templates.forEach((name, template) -> made.put(name, template.at(binding)));
      return made;
    };
  }

  /** How a trained network's inputs set its parameters, and which queues are its outputs. */
  Template<Predictor> predictor(Node node) {
    Fields fields = new Fields(node, "predicts", List.of("inputs", "outputs"), values);
    Map<String, String> inputs = new LinkedHashMap<>();
    for (Node.Entry entry : values.named(fields.require("inputs"), "inputs")) {
      inputs.put(entry.key().text(), values.parameter(entry.value(), "an input"));
    }
    List<Template<Predictor.Prediction>> outputs =
        values.named(fields.require("outputs"), "outputs").stream().map(this::output).toList();
    return binding -> new Predictor(inputs, Template.all(outputs, binding));
  }

  private Template<Predictor.Prediction> output(Node.Entry entry) {
    Fields fields = new Fields(entry, "output", List.of("queue", "offset", "scale"), values);
    int queue = names.find(fields, "queue", Names.Kind.QUEUE);
    Template<Quantity> offset = fields.number("offset", Range.ANY, 0);
    Template<Quantity> scale = fields.number("scale", Range.ANY, 1);
    return binding ->
        new Predictor.Prediction(
            entry.key().text(), queue, binding.number(offset), binding.number(scale));
  }

  /** A list of kinds of shift, or a mapping that names them. */
  Template<List<Shift>> shifts(Fields top) {
    List<Template<Shift>> shifts =
        top.get("shifts") instanceof Node.Sequence list
            ? list.items().stream()
                .map(item -> shift("", new Fields(item, "a shift", SHIFT_KEYS, values)))
                .toList()
            : top.named("shifts").stream()
                .map(own -> shift(own.key().text(), new Fields(own, "shift", SHIFT_KEYS, values)))
                .toList();
    return binding -> Template.all(shifts, binding);
  }

  private Template<Shift> shift(String name, Fields fields) {
    Template<Quantity> length = fields.number("length", Range.POSITIVE);
    Node given = fields.get("starts");
    List<Node> starts =
        given instanceof Node.Scalar one && !one.blank() ? List.of(one) : fields.items("starts");
    List<Template<Quantity>> times =
        starts.stream().map(start -> values.moment(start, "a start", Range.RATE)).toList();
    boolean daily = !starts.isEmpty() && starts.stream().allMatch(values::onTheClock);
    Fields pause =
        fields.get("break") instanceof Node.Mapping parts
            ? new Fields(parts, "break", List.of("length", "after"), values)
            : null;
    Template<Quantity> rest =
        pause == null ? fields.number("break", Range.RATE, 0) : pause.number("length", Range.RATE);
    Template<Quantity> after =
        pause == null
            ? Template.of(Quantity.of(Double.NaN))
            : pause.number("after", Range.POSITIVE, Double.NaN);
    Template<Quantity> cost = fields.number("cost", Range.POSITIVE, Double.NaN);
    return binding -> {
      Shift shift =
          new Shift(
              name,
              binding.number(length),
              times.stream().mapToDouble(binding::number).toArray(),
              daily,
              binding.number(rest),
              binding.number(after),
              binding.number(cost));
      binding.refuse(
          fields,
          "break",
          shift.rest() >= shift.length() || shift.restAfter() + shift.rest() >= shift.length(),
          "must end before the shift does");
      return shift;
    };
  }
}
