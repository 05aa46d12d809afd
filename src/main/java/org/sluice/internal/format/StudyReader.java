package org.sluice.internal.format;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.format.text.Node;
import org.sluice.internal.model.Quantity;
import org.sluice.internal.util.Words;

/** Reads `scenarios` and `ranges`, which give other values for the parameters. */
final class StudyReader {
  private record Span(Node node, Template<Quantity> low, Template<Quantity> high) {}

  private final Map<String, Map<String, Template<Quantity>>> scenarios = new LinkedHashMap<>();
  private final Map<String, Span> ranges = new LinkedHashMap<>();
  private final Values values;

  StudyReader(Fields top, Values values) {
    this.values = values;
    for (Node.Entry scenario : Fields.named(top.get("scenarios"), "scenarios", values.problems)) {
      Map<String, Template<Quantity>> settings = new LinkedHashMap<>();
      parameters(scenario.value(), "scenario " + scenario.key().shown())
          .forEach(entry -> settings.put(entry.key().text(), number(entry, entry.value())));
      scenarios.put(scenario.key().text(), settings);
    }
    for (Node.Entry entry : parameters(top.get("ranges"), "ranges")) {
      if (entry.value() instanceof Node.Sequence ends && ends.items().size() == 2) {
        ranges.put(
            entry.key().text(),
            new Span(ends, number(entry, ends.items().get(0)), number(entry, ends.items().get(1))));
      } else {
        values.problems.add(
            entry.value().at(), "the range of " + entry.key().shown() + " must be [low, high]");
      }
    }
  }

  private Template<Quantity> number(Node.Entry entry, Node node) {
    return values.number(node, Words.printable(entry.key().text()), Range.ANY, 1);
  }

  private List<Node.Entry> parameters(@Nullable Node node, String what) {
    List<Node.Entry> entries = Fields.named(node, what, values.problems);
    entries.stream()
        .filter(entry -> !values.parameters().contains(entry.key().text()))
        .forEach(
            entry ->
                values.problems.add(
                    entry.key().at(),
                    "unknown parameter "
                        + entry.key().shown()
                        + " in "
                        + what
                        + "; "
                        + values.suggest(entry.key().text(), values.parameters())));
    return entries;
  }

  Map<String, Map<String, Double>> scenarios(Binding binding) {
    Map<String, Map<String, Double>> all = new LinkedHashMap<>();
    scenarios.forEach(
        (name, settings) -> {
          Map<String, Double> own = all.computeIfAbsent(name, key -> new LinkedHashMap<>());
          settings.forEach((parameter, value) -> own.put(parameter, value.at(binding).value()));
        });
    return all;
  }

  Map<String, double[]> ranges(Binding binding) {
    Map<String, double[]> all = new LinkedHashMap<>();
    ranges.forEach(
        (name, span) -> {
          double[] ends = {span.low.at(binding).value(), span.high.at(binding).value()};
          if (ends[0] > ends[1]) {
            binding.problems.add(
                span.node.at(), "the range of " + Words.quote(name) + " must rise");
          }
          all.put(name, ends);
        });
    return all;
  }
}
