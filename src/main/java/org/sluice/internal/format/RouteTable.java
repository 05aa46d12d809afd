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
import org.sluice.internal.model.Weights;
import org.sluice.internal.util.Buckets;
import org.sluice.internal.util.Doubles;
import org.sluice.internal.util.Ints;
import org.sluice.internal.util.Words;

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
      formulas.put(sources.size(), values.number(probability, "p", Range.PROBABILITY, 0));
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
          "the `next` of "
              + Words.quote(queue.name())
              + " reads the state, so the table can add no route to it");
    }
    Ints to = new Ints();
    List<Quantity> shares = new ArrayList<>(rows.length);
    for (int row : rows) {
      Template<Quantity> formula = formulas.isEmpty() ? null : formulas.get(row);
      Quantity share = formula == null ? Quantity.of(probabilities.get(row)) : formula.at(binding);
      if (share.value() > 0) {
        to.add(targets.get(row));
        shares.add(share);
      }
    }
    for (int k = 0; k < queue.next().size(); k++) {
      to.add(queue.next().targets()[k]);
      shares.add(queue.next().weights().get(k));
    }
    int[] sorted = to.toArray();
    Arrays.sort(sorted);
    for (int k = 1; k < sorted.length; k++) {
      if (sorted[k] == sorted[k - 1]) {
        binding.problems.add(
            at,
            "the route from "
                + Words.quote(queue.name())
                + " to "
                + Words.quote(names.name(sorted[k]))
                + " is given twice");
      }
    }
    return queue.edit().next(new Routing(to.toArray(), Weights.of(shares))).build();
  }
}
