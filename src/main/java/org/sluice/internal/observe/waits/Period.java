package org.sluice.internal.observe.waits;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.sluice.internal.model.Queue;
import org.sluice.internal.model.Schedule;
import org.sluice.internal.observe.Series;
import org.sluice.internal.process.Flow;
import org.sluice.internal.util.Doubles;

/**
 * One queue or journey over one interval.
 *
 * @param flows totals, in the order of {@link Flow}
 * @param others further measures by their names, such as those of another queue
 */
public record Period(
    double start,
    double end,
    double[] flows,
    double servers,
    double occupancy,
    Cohort cohort,
    Map<String, Double> others) {
  /** The columns of a table of intervals. */
  public static final List<String> MEASURES =
      List.of(
          "start",
          "end",
          "arrivals",
          "throughput",
          "abandonment",
          "loss",
          "servers",
          "occupancy",
          "wait",
          "service_level",
          "stay");

  /** {@code busy} is the integral of the number of busy servers. */
  public static Period of(
      Schedule servers, double start, double end, double[] flows, double busy, Cohort cohort) {
    double staffed = 0;
    double[] edges = servers.varies() ? servers.edges(end) : new double[0];
    double now = start;
    for (int next = Doubles.floorIndex(edges, start) + 1; now < end; next++) {
      double to = next < edges.length ? edges[next] : end;
      double count = servers.at((now + to) / 2);
      staffed += count >= Queue.UNLIMITED ? Double.NaN : count * (to - now);
      now = to;
    }
    return new Period(
        start,
        end,
        flows,
        staffed / (end - start),
        staffed > 0 ? busy / staffed : Double.NaN,
        cohort,
        Map.of());
  }

  /** Of those who start a journey in the interval. */
  public static Period ofJourney(double start, double end, Cohort cohort) {
    double[] flows = new double[Flow.COUNT];
    flows[Flow.ARRIVALS.index()] = cohort.offered();
    return new Period(start, end, flows, Double.NaN, Double.NaN, cohort, Map.of());
  }

  /** With the customers of another queue that has the same servers. */
  public Period plus(Period other) {
    double[] both = flows.clone();
    Doubles.addMultiple(both, 1, other.flows);
    double[] sums = cohort.sums().clone();
    Doubles.addMultiple(sums, 1, other.cohort.sums());
    return new Period(
        start, end, both, servers, occupancy + other.occupancy, new Cohort(sums), others);
  }

  public Period with(Map<String, Double> more) {
    return new Period(start, end, flows, servers, occupancy, cohort, more);
  }

  /** One of {@link #MEASURES}; NaN if it does not exist. */
  public double measure(String name) {
    Double other = others.get(name);
    return other != null
        ? other
        : switch (name) {
          case "start" -> start;
          case "end" -> end;
          case "servers" -> servers;
          case "occupancy" -> occupancy;
          case "wait", "stay", "service_level", "latency", "completed" ->
              flows[Flow.ARRIVALS.index()] > 0 ? cohort.of(Series.named(name)) : Double.NaN;
          default -> Math.max(0, flows[Flow.valueOf(name.toUpperCase(Locale.ROOT)).index()]);
        };
  }
}
