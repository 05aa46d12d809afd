package org.sluice.internal.process;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sluice.internal.model.Quantity;
import org.sluice.internal.model.Routing;
import org.sluice.internal.model.Weights;

/** Gathers the options of a choice. The probability that is left over leaves the network. */
public final class Choices {
  private static final double ROUNDING = 1e-12;

  private final List<Quantity> probabilities = new ArrayList<>();
  private final List<Action> options = new ArrayList<>();

  public static Action route(Routing routing) {
    if (routing.steered()) {
      Stream<Action> offers = IntStream.of(routing.targets()).mapToObj(Action.Offer::new);
      Action[] options = Stream.concat(offers, Stream.of(Action.LEAVE)).toArray(Action[]::new);
      return new Action.Steer(routing.steering(), options);
    }
    return routing.size() == 0 ? Action.LEAVE : new Choices().add(routing).action();
  }

  public Choices add(Quantity probability, Action option) {
    probabilities.add(probability);
    options.add(option);
    return this;
  }

  public Choices add(Routing routing) {
    for (int k = 0; k < routing.size(); k++) {
      add(routing.weights().get(k), new Action.Offer(routing.targets()[k]));
    }
    return this;
  }

  public Action action() {
    Quantity total = Quantity.ZERO;
    for (Quantity probability : probabilities) {
      total = total.plus(probability);
    }
    double sum = total.value();
    if (sum == 0) {
      return Action.LEAVE;
    }
    if (sum <= 1 - ROUNDING) {
      add(Quantity.ONE.minus(total), Action.LEAVE);
    } else if (options.size() == 1 && total.symbolic() == null) {
      return options.get(0);
    } else {
      probabilities.replaceAll(probability -> probability.valued(probability.value() / sum));
    }
    return new Action.Choice(Weights.of(probabilities), options.toArray(new Action[0]));
  }
}
