package org.sluice.internal.meanfield;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.model.Feature;
import org.sluice.internal.model.Model;
import org.sluice.internal.model.Schedule;
import org.sluice.internal.model.Signal;
import org.sluice.internal.model.Supply;
import org.sluice.internal.process.Clock;
import org.sluice.internal.process.Mechanics;
import org.sluice.internal.process.Polled;

/** A model with its compiled forms, each made when first needed and then shared by all methods. */
public final class Compiled {
  private final Model model;
  private final Map<Feature, String> features;
  private final List<Schedule> schedules;
  private final Mechanics mechanics;
  private final boolean basic;
  private @Nullable Coupling stochastic;
  private @Nullable Coupling fluid;

  public Compiled(Model given) {
    features = given.features();
    model =
        features.containsKey(Feature.CAPACITY) || features.containsKey(Feature.GROUPS)
            ? Supply.of(given).withoutSlackCapacities()
            : given;
    mechanics = new Mechanics(model);
    schedules =
        features.containsKey(Feature.SCHEDULE)
            ? Stream.concat(
                    model.schedules().stream(),
                    mechanics.clocks().stream().map(Clock::rate).filter(Polled.class::isInstance))
                .toList()
            : List.of();
    boolean moves = false;
    for (Signal signal : model.signals()) {
      moves |= signal.move().size() > 0;
    }
    basic = features.isEmpty() && !moves;
  }

  public Model model() {
    return model;
  }

  public Mechanics mechanics() {
    return mechanics;
  }

  public Map<Feature, String> features() {
    return features;
  }

  public boolean uses(Feature feature) {
    return features.containsKey(feature);
  }

  public List<Schedule> schedules() {
    return schedules;
  }

  /** Whether any schedule changes between its edges. */
  public boolean smooth() {
    return !schedules.isEmpty() && schedules.stream().anyMatch(Schedule::smooth);
  }

  public boolean polls() {
    return schedules().stream().anyMatch(Polled.class::isInstance);
  }

  /** Whether every schedule comes to a last value. */
  public boolean schedulesEnd() {
    return schedules.isEmpty() || schedules.stream().allMatch(Schedule::ends);
  }

  /** Whether it has only single servers, routes, and signals that remove one customer. */
  public boolean basic() {
    return basic;
  }

  /** Whether its fluid switches between modes, so that it may cycle or have several outcomes. */
  public boolean switches() {
    return uses(Feature.DEADLINE) || uses(Feature.OBSERVING_DISPATCH);
  }

  /** The events of the random network, in which `smoothing` means nothing. */
  public synchronized Coupling coupling() {
    if (stochastic == null) {
      stochastic = new Coupling(mechanics, false);
    }
    return stochastic;
  }

  public synchronized Coupling fluidCoupling() {
    if (fluid == null) {
      fluid = uses(Feature.SMOOTHING) ? new Coupling(mechanics, true) : coupling();
    }
    return fluid;
  }

  /** The network with the rates that are in force at this time. */
  public Compiled frozenAt(double time) {
    return schedules.isEmpty() ? this : new Compiled(model.frozenAt(time));
  }
}
