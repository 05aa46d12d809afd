package org.sluice.internal.steady;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.sluice.internal.closure.DistributionFamilies;
import org.sluice.internal.closure.Drift;
import org.sluice.internal.equations.Branches;
import org.sluice.internal.model.Bag;
import org.sluice.internal.model.Model;
import org.sluice.internal.model.Transition;

/**
 * The conditions of Northcote's Theorem 5.2.1 for transitions.
 *
 * <p>Each bag must be deposited as often as it is released or forced, (5.6), with the probability
 * {@code f(a)} that bag a is present equal to {@code prod z_i^(a_i)}, (5.7). Taking z from the
 * fluid equilibrium meets (5.7) and balances the bags of one customer, which leaves the others.
 */
record BagBalance(Model model, Drift drift) {
  private static final int RELEASED = 0;
  private static final int DEPOSITED = 1;
  private static final double BALANCED = 1e-9;

  Optional<Basis> breach() {
    Map<String, double[]> bags = new LinkedHashMap<>();
    for (Transition transition : model.transitions()) {
      if (transition.rate().is(0) || transition.servers().is(0)) {
        continue;
      }
      if (!fitsFamilies(transition)) {
        return Optional.of(new Basis.Broken(Basis.Breach.FIRING_OUT_OF_STEP, transition.name()));
      }
      double firing = firing(transition);
      add(bags, transition.take(), RELEASED, firing);
      for (Transition.Outcome outcome : transition.outcomes()) {
        double flux = firing * outcome.probability() * present(outcome.force());
        add(bags, outcome.force(), RELEASED, flux);
        add(bags, outcome.put(), DEPOSITED, flux);
      }
    }
    Optional<Basis> rank = Optional.empty();
    for (Map.Entry<String, double[]> bag : bags.entrySet()) {
      double released = bag.getValue()[RELEASED];
      double deposited = bag.getValue()[DEPOSITED];
      if ((released == 0) != (deposited == 0)) {
        return Optional.of(
            new Basis.Broken(
                released == 0 ? Basis.Breach.BAG_NEVER_TAKEN : Basis.Breach.BAG_NEVER_PUT,
                bag.getKey()));
      }
      rank =
          rank.or(
              () ->
                  Basis.Breach.BAG_UNBALANCED.when(
                      Math.abs(released - deposited) > BALANCED * (released + deposited),
                      bag.getKey()));
    }
    return rank;
  }

  private void add(Map<String, double[]> bags, Bag bag, int side, double flux) {
    if (bag.size() > 0 && !bag.single()) {
      bags.computeIfAbsent(bag.describe(model.queues()), key -> new double[2])[side] += flux;
    }
  }

  private boolean fitsFamilies(Transition transition) {
    DistributionFamilies families = drift.families();
    Bag take = transition.take();
    boolean takes = take.size() == 0 || (transition.servers().is(1) && geometric(take));
    if (take.single()) {
      int i = take.queues()[0];
      takes =
          families.servers(i).equals(transition.servers())
              && families.speed(i).constant()
              && model.queue(i).abandon() == 0
              && free(i);
    }
    return takes && transition.outcomes().stream().allMatch(outcome -> geometric(outcome.force()));
  }

  private boolean geometric(Bag bag) {
    return IntStream.of(bag.queues()).allMatch(i -> drift.families().geometric(i) && free(i));
  }

  private boolean free(int queue) {
    return !model.queue(queue).bounded() && drift.table().stations().groupsOf(queue).length == 0;
  }

  /** How often the transition fires when the queues are independent. */
  double firing(Transition transition) {
    Bag take = transition.take();
    double servers = transition.servers().at(0);
    double enabled = 0;
    if (take.single()) {
      enabled = drift.distribution(take.queues()[0]).expect(n -> Math.min(n, servers));
    } else {
      for (int k = 1; k <= Math.min(servers, take.size() == 0 ? 1 : Branches.MAX_BAGS); k++) {
        enabled += present(take, k);
      }
    }
    return transition.rate().at(0) * enabled;
  }

  /** The probability that the bag is there when the queues are independent. */
  double present(Bag bag) {
    return present(bag, 1);
  }

  private double present(Bag bag, int copies) {
    double probability = 1;
    for (int k = 0; k < bag.size(); k++) {
      int needed = bag.counts()[k] * copies;
      int queue = bag.queues()[k];
      probability *=
          drift.families().geometric(queue) && free(queue)
              ? Math.pow(drift.busy(queue), needed)
              : drift.distribution(queue).expect(n -> n >= needed ? 1 : 0);
    }
    return probability;
  }
}
