package org.sluice.internal.observe;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Locale;
import java.util.stream.DoubleStream;
import org.sluice.internal.observe.waits.Experience;
import org.sluice.internal.observe.waits.WaitErrors;
import org.sluice.internal.observe.waits.Waits;
import org.sluice.internal.util.Doubles;

/**
 * One number that is read from a trajectory, under the name that studies and JSON give it.
 *
 * @param index its owner's place among the reported queues, or among the model's own; a client's
 *     requests follow the journeys
 */
public record Statistic(Owner owner, int index, String name) {
  /**
   * The names that begin with this are averages over the late part of a run, which follows this
   * fraction of it.
   */
  public static final String LATE = "late_";

  public static final double WARM_UP = 0.3;

  /** Those of every queue's mean length. */
  public static final List<String> MEASURES =
      List.of(
          "peak",
          "peak_time",
          "final",
          "steady",
          "overshoot",
          "settling_time",
          "amplitude",
          "period");

  public enum Owner {
    QUEUE,
    JOURNEY,
    CLIENT,
    VARIABLE
  }

  public static Statistic ofQueue(int k, String name) {
    return new Statistic(Owner.QUEUE, k, name);
  }

  /** Another statistic of the same owner. */
  public Statistic named(String other) {
    return new Statistic(owner, index, other);
  }

  /** NaN where it does not exist, was not established, or is beyond the method. */
  public double in(Trajectory found) {
    Waits waits = found.waits();
    return switch (owner) {
      case QUEUE -> ofQueue(found);
      case JOURNEY ->
          waits == null || waits.journeys().isEmpty()
              ? Double.NaN
              : ofWaits(waits.journeys().get(index));
      case CLIENT -> ofClient(found);
      case VARIABLE -> {
        Experience.Curve curve = found.responses().variables().get(index);
        yield name.equals("final")
            ? curve.values()[curve.values().length - 1]
            : name.equals("peak_time") ? curve.peakTime() : extreme(curve);
      }
    };
  }

  private double ofQueue(Trajectory found) {
    Measures measures = found.measures();
    Measures.Cycle cycle = measures.cycles()[index];
    return switch (name) {
      case "peak", "peak_mean" -> measures.peak()[index];
      case "lowest_mean" -> DoubleStream.of(found.means().column(index)).min().orElseThrow();
      case "peak_time" -> measures.peakTime()[index];
      case "final" -> measures.last()[index];
      case "steady" -> measures.steady()[index];
      case "overshoot" -> measures.overshoot(index);
      case "settling_time" -> measures.whole(index).settlingTime();
      case "eventual_peak" -> measures.whole(index).peak();
      case "eventual_peak_time" -> measures.whole(index).peakTime();
      case "growth" -> measures.growth()[index];
      case "amplitude" -> cycle == null ? Double.NaN : cycle.amplitude();
      case "period" -> cycle == null ? Double.NaN : cycle.period();
      case "late_mean" ->
          measures.late()[index] == null
              ? Double.NaN
              : requireNonNull(measures.late()[index]).mean();
      default -> ofSeries(found, Series.named(stem()));
    };
  }

  private double ofClient(Trajectory found) {
    if (name.equals("collapse")) {
      Trajectory.Collapse collapse = found.collapse();
      return found.runs() == null ? Double.NaN : collapse == null ? 0 : collapse.fraction();
    }
    Responses.Calls calls = found.responses().clients().get(index);
    Responses.Count count = Responses.Count.valueOf(stem().toUpperCase(Locale.ROOT));
    return extreme() ? extreme(calls.rate(count)) : calls.total(count);
  }

  private double ofSeries(Trajectory found, Series kind) {
    if (extreme()) {
      double[] values = (name.startsWith("peak") ? found.peaks() : found.lows()).get(kind);
      return values == null ? Double.NaN : values[index];
    }
    if (Series.FLOWS.contains(kind)) {
      return found.totals().length == 0
          ? Double.NaN
          : found.totals()[index][Series.FLOWS.indexOf(kind)];
    }
    return found.waits() == null ? Double.NaN : ofWaits(found.waits().queues().get(index));
  }

  private double ofWaits(Experience met) {
    Series kind = Series.named(stem());
    if (extreme()) {
      return extreme(met.curve(kind));
    }
    return kind == Series.ARRIVALS
        ? met.total().offered()
        : (name.startsWith(LATE) ? met.late() : met.total()).of(kind);
  }

  private boolean extreme() {
    return name.startsWith("peak") || name.startsWith("lowest");
  }

  private double extreme(Experience.Curve curve) {
    return name.startsWith("peak") ? curve.peak() : curve.lowest();
  }

  private String stem() {
    return extreme() || name.startsWith(LATE) ? name.substring(name.indexOf('_') + 1) : name;
  }

  /** Whether it is a time that customers spend, or a fraction of them that depends on one. */
  public boolean ofCustomers() {
    return owner == Owner.JOURNEY
        || (owner == Owner.QUEUE && stem().matches("(delay|wait|stay)(_p\\d+)?|service_level"));
  }

  /**
   * The size against which an error in it is measured: as a rule its own, but never next to
   * nothing.
   */
  public double scale(Trajectory found, double until) {
    double size = Math.abs(in(found));
    if (owner == Owner.VARIABLE && !name.equals("peak_time")) {
      return found.responses().scaleOfVariable(index);
    }
    if (name.startsWith("lowest_")) {
      return named("peak_" + stem()).scale(found, until);
    }
    return switch (stem().replaceFirst("_p\\d+$", "")) {
      case "service_level", "completed", "occupancy", "collapse" -> 1;
      case "overshoot" -> 1 + size;
      case "wait" ->
          Math.max(size, WaitErrors.SHORT * named(name.replace("wait", "stay")).in(found));
      case "delay", "stay", "latency", "period" -> size + Doubles.TINY;
      case "time", "settling_time", "eventual_peak_time" -> Math.max(size, until / 100);
      case "growth" -> Math.max(size, 1 / until);
      default -> Math.max(size, 1);
    };
  }
}
