package org.sluice.internal.equations;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.model.Client;
import org.sluice.internal.model.Feature;
import org.sluice.internal.model.Gauges;
import org.sluice.internal.model.Live;
import org.sluice.internal.model.Model;
import org.sluice.internal.model.Schedule;
import org.sluice.internal.process.Features;
import org.sluice.internal.process.NetworkProcess;
import org.sluice.internal.process.Stations;
import org.sluice.internal.process.Supply;
import org.sluice.internal.process.Support;
import org.sluice.internal.process.lowering.Lowerings;
import org.sluice.internal.util.Doubles;

/**
 * A process with its mean-field forms, each made when first needed and then shared by all methods.
 */
public final class Compiled {
  private static final Support BASIC = Support.of(Feature.SIGNALS, Feature.RANDOM_DISPATCH);

  private final NetworkProcess process;
  private final List<Schedule> schedules;
  private final boolean basic;

  /** What makes inputs of some coefficients; null if they are all numbers. */
  @Nullable Controls controls;

  private @Nullable TermTable stochastic;
  private @Nullable TermTable fluid;

  public Compiled(Model model) {
    NetworkProcess given = Lowerings.lower(model);
    boolean limited =
        given.features().uses(Feature.CAPACITY) || given.features().uses(Feature.GROUPS);
    process =
        limited && Doubles.sum(model.initial()) > 0
            ? Lowerings.lower(Supply.of(given).withoutSlackCapacities())
            : given;
    schedules = process.schedules();
    basic = BASIC.refusal(given.features()).isEmpty();
  }

  /** With the fluid's table already bound to this model's parameters, unless that is null. */
  public Compiled(Model model, @Nullable TermTable bound) {
    this(model);
    fluid = bound == null ? null : bound.of(process);
    stochastic = smoothed() ? null : fluid;
  }

  private Compiled(Compiled plain, Model tied) {
    process = Lowerings.lower(tied);
    schedules = plain.schedules;
    basic = false;
  }

  /**
   * The network with its rules tied to a changing state, and these clients. Its schedules still
   * answer for any time.
   */
  public Compiled reading(Gauges state, List<Client> clients) {
    return new Compiled(this, model().reading(state, clients));
  }

  /** The same network, whose equations have these controls as inputs. */
  public Compiled with(Controls opened) {
    Compiled copy = new Compiled(model());
    copy.controls = opened;
    return copy;
  }

  /** The network with its rules at typical readings, for sizing up a run. */
  public Compiled nominal() {
    return features().reads() ? new Compiled(this, model().nominal()) : this;
  }

  public Model model() {
    return process.model();
  }

  public NetworkProcess process() {
    return process;
  }

  public Stations stations() {
    return process.stations();
  }

  public Features features() {
    return process.features();
  }

  public boolean uses(Feature feature) {
    return features().uses(feature);
  }

  public List<Schedule> schedules() {
    return schedules;
  }

  /** Whether any schedule changes between its edges. */
  public boolean smooth() {
    return !schedules.isEmpty() && schedules.stream().anyMatch(Schedule::smooth);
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
    return remembers() || uses(Feature.OBSERVING_DISPATCH);
  }

  /** Whether it has clients, or anything that reads the state. */
  public boolean loops() {
    return uses(Feature.CLIENTS) || features().reads();
  }

  /**
   * Whether its clients are tied to a fluid's state, which then also says how fast each line moves.
   */
  public boolean live() {
    return model().clients().stream().anyMatch(client -> client.arrivals() instanceof Live);
  }

  /** Whether where it ends up may depend on how it came there, so that runs may part ways. */
  public boolean remembers() {
    return uses(Feature.DEADLINE) || loops();
  }

  /**
   * Whether its fluid needs more than each queue's own distribution: who holds the servers and
   * places.
   */
  public boolean holds() {
    return features().holds() || uses(Feature.WEIGHTS);
  }

  /**
   * Whether the fluid methods are told to assume another distribution than the random network's.
   */
  public boolean smoothed() {
    return uses(Feature.SMOOTHING) || uses(Feature.DETERMINISTIC_FLUID);
  }

  /** The events of the random network, in which `smoothing` means nothing. */
  public synchronized TermTable table() {
    if (stochastic == null) {
      stochastic = new TermTable(process, Reading.RANDOM, null, controls);
    }
    return stochastic;
  }

  Reading fluidReading() {
    return smoothed() ? Reading.SMOOTHED : Reading.RANDOM;
  }

  public synchronized TermTable fluidTerms() {
    if (fluid == null) {
      fluid = smoothed() ? new TermTable(process, Reading.SMOOTHED, null, controls) : table();
    }
    return fluid;
  }

  /** The network with the rates that are in force at this time. */
  public Compiled frozenAt(double time) {
    return schedules.isEmpty() ? this : new Compiled(model().frozenAt(time));
  }

  /**
   * Whether the queue is a counter. It is no instability, and starts from `initial` whatever the
   * start.
   */
  public boolean counts(int queue) {
    return features().counts(queue);
  }
}
