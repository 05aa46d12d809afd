package org.sluice.internal.format;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.sluice.internal.format.text.Location;
import org.sluice.internal.format.text.Node;
import org.sluice.internal.model.Quantity;
import org.sluice.internal.model.Queue;
import org.sluice.internal.model.Routing;
import org.sluice.internal.util.Buckets;
import org.sluice.internal.util.Doubles;
import org.sluice.internal.util.Ints;

/** The customers' routes that a table gives, in flat arrays until each queue takes its own. */
final class RouteTable {
  private final Values values;
  private final Ints sources = new Ints();
  private final Ints targets = new Ints();
  private final Doubles probabilities = new Doubles();

  /** The probabilities that are not plain numbers, by their place in the table. */
  private final Map<Integer, Template<Quantity>> formulas = new HashMap<>();

  RouteTable(Values values) {
    this.values = values;
  }

  void add(int from, int to, Node.Scalar probability) {
    if (!Range.PROBABILITY.allows(probability.number())) {
      formulas.put(
          sources.size(), values.number(probability, "p", Range.PROBABILITY, Quantity.ZERO));
    }
    sources.add(from);
    targets.add(to);
    probabilities.add(Range.PROBABILITY.tidy(probability.number()));
  }

  void addTo(List<Template<Queue>> queues, List<Location> places, Names names) {
    Buckets bySource = Buckets.of(sources, queues.size());
    for (int i = 0; i < queues.size(); i++) {
      int[] rows =
          Arrays.copyOfRange(bySource.items(), bySource.start()[i], bySource.start()[i + 1]);
      if (rows.length == 0) {
        continue;
      }
      Template<Queue> own = queues.get(i);
      Location at = places.get(i);
      Template<Queue> routed = binding -> withRoutes(own.at(binding), rows, at, names, binding);
      boolean fixed =
          own instanceof Template.Fixed
              && (formulas.isEmpty() || IntStream.of(rows).noneMatch(formulas::containsKey));
      queues.set(i, fixed ? values.part(() -> routed) : routed);
    }
  }

  private Queue withRoutes(Queue queue, int[] rows, Location at, Names names, Binding binding) {
    if (queue.next().steered()) {
      binding.problems.add(
          at,
          "the `next` of '%s' reads the state, so the table can add no route to it",
          queue.name());
    }
    Ints to = new Ints();
    List<Quantity> weights = new ArrayList<>(rows.length);
    for (int row : rows) {
      Template<Quantity> formula = formulas.isEmpty() ? null : formulas.get(row);
      to.add(targets.get(row));
      weights.add(formula == null ? Quantity.of(probabilities.get(row)) : formula.at(binding));
    }
    for (int k = 0; k < queue.next().size(); k++) {
      to.add(queue.next().targets()[k]);
      weights.add(queue.next().weights().get(k));
    }
    Routing next = Routing.of(to, weights);
    int[] sorted = next.targets().clone();
    Arrays.sort(sorted);
    for (int k = 1; k < sorted.length; k++) {
      if (sorted[k] == sorted[k - 1]) {
        binding.problems.add(
            at, "the route from '%s' to '%s' is given twice", queue.name(), names.name(sorted[k]));
      }
    }
    return queue.edit().next(next).build();
  }
}
