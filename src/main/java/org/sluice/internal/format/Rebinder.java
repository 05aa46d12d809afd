package org.sluice.internal.format;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.expression.Expression;
import org.sluice.internal.model.Constant;
import org.sluice.internal.model.Model;
import org.sluice.internal.model.Queue;
import org.sluice.internal.model.Schedule;

/**
 * Gives what {@link ModelSource#model} does, for one set of values after another. One instance
 * serves one thread.
 *
 * <p>No check asks more of a queue's constant `arrivals` or `service` than whether it is finite and
 * above 0. So where the parameters that have changed stand nowhere else, and those rates stay so,
 * the last model is valid with the new rates put in. Any other model is made and checked afresh.
 */
public final class Rebinder {
  private record Rate(int queue, boolean service, Expression formula) {}

  private final ModelSource source;
  private final Map<String, Double> settings;
  private final List<String> names;

  /** The last model that was made afresh, and its values. */
  private @Nullable Model made;

  private double[] madeAt = {};

  /** Its rates that a name stands in; null until they are needed. */
  private @Nullable List<Rate> rates;

  /** For each name, whether it stands in anything else. */
  private final boolean[] elsewhere;

  /** The named parameters will vary, and the others have these settings. */
  public Rebinder(ModelSource source, Map<String, Double> settings, List<String> names) {
    this.source = source;
    this.settings = settings;
    this.names = names;
    elsewhere = new boolean[names.size()];
  }

  /** The values are finite, and in the order of the names. */
  public Model model(double... values) {
    Model model = made == null ? null : withRates(made, values);
    if (model == null) {
      model = source.model(with(new HashMap<>(settings), values));
      made = model;
      madeAt = values.clone();
      rates = null;
    }
    return model;
  }

  private Map<String, Double> with(Map<String, Double> parameters, double[] values) {
    for (int k = 0; k < values.length; k++) {
      parameters.put(names.get(k), values[k]);
    }
    return parameters;
  }

  private boolean changesElsewhere(double[] values) {
    for (int k = 0; k < values.length; k++) {
      if (elsewhere[k] && Double.compare(values[k], madeAt[k]) != 0) {
        return true;
      }
    }
    return false;
  }

  private @Nullable Model withRates(Model model, double[] values) {
    // What held for an earlier model saves looking at this one.
    if (rates == null && !changesElsewhere(values)) {
      rates = findRates(model);
    }
    if (rates == null || changesElsewhere(values)) {
      return null;
    }
    Map<String, Double> parameters = with(new LinkedHashMap<>(model.parameters()), values);
    Queue[] queues = model.queues().toArray(new Queue[0]);
    for (Rate rate : rates) {
      double value = Binding.fill(rate.formula, parameters::get).at(0, 0);
      if (!Range.POSITIVE.allows(value)) {
        return null;
      }
      Schedule constant = new Constant(value, rate.formula);
      Queue.Builder queue = queues[rate.queue].edit();
      queues[rate.queue] =
          (rate.service ? queue.service(constant, null) : queue.arrivals(constant, null)).build();
    }
    return model.with(Collections.unmodifiableMap(parameters), List.of(queues));
  }

  private List<Rate> findRates(Model model) {
    List<Rate> found = new ArrayList<>();
    for (int i = 0; i < model.size(); i++) {
      note(model.queue(i).arrivals(), i, false, found);
      note(model.queue(i).service(), i, true, found);
    }
    Mentions mentions = source.mentions();
    // The rate of a distribution is not worked out from a formula of its own.
    found.removeIf(rate -> !mentions.isSchedule(rate.formula));
    Set<String> others = mentions.outside(found.stream().map(Rate::formula).toList());
    for (int k = 0; k < elsewhere.length; k++) {
      elsewhere[k] = others.contains(names.get(k));
    }
    return found;
  }

  private void note(Schedule schedule, int queue, boolean service, List<Rate> found) {
    if (schedule instanceof Constant rate
        && rate.value() > 0
        && rate.symbolic() != null
        && !Collections.disjoint(rate.symbolic().names(), names)) {
      found.add(new Rate(queue, service, rate.symbolic()));
    }
  }
}
