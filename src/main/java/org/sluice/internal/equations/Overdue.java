package org.sluice.internal.equations;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import org.sluice.internal.format.table.Kind;
import org.sluice.internal.model.Distribution;
import org.sluice.internal.model.Queue;
import org.sluice.internal.model.Schedule;
import org.sluice.internal.numerics.Normal;
import org.sluice.internal.process.Profile;
import org.sluice.internal.util.Doubles;

/**
 * The probability that a customer's stay is over a queue's deadline, given how many others they
 * leave behind. In a reversible steady state those are as many as they found, so the stay is a wait
 * W for {@code n - c + 1} departures, and a service S. W is taken as gamma distributed (Wilson and
 * Hilferty, 1931).
 */
public final class Overdue implements Profile {
  private static final int CELLS = 10;

  /** Further bends, in standard deviations from where half are late. */
  private static final double[] SCORES = {-4, -2, -0.7, 0.7, 2, 4};

  private final Queue queue;
  private final Distribution service;

  /**
   * The deadline in mean services, and for that the probability and the middle of each cell of S
   * below it.
   */
  private double allowed = Double.NaN;

  private final double[] masses = new double[CELLS];
  private final double[] middles = new double[CELLS];

  /** The quantiles of S over its mean, at evenly spaced levels, if it is not exponential. */
  private final double[] quantiles;

  public Overdue(Queue queue) {
    this.queue = queue;
    Distribution own = queue.serviceTime();
    service = own == null ? new Distribution.Gamma(1, 1) : own;
    quantiles = new double[own == null ? 0 : 60];
    Arrays.setAll(quantiles, k -> service.quantile(level(k)) / service.mean());
  }

  /** Levels that crowd towards 1. */
  private double level(int k) {
    return 1 - Math.pow(1 - (double) k / quantiles.length, 3);
  }

  private double survival(double time) {
    if (quantiles.length == 0) {
      return Math.exp(-time);
    }
    int below = -1;
    while (below + 1 < quantiles.length && quantiles[below + 1] <= time * (1 + 1e-12)) {
      below++;
    }
    if (below < 0 || below + 1 == quantiles.length) {
      return below < 0 ? 1 : 0;
    }
    boolean atoms = service instanceof Distribution.Discrete;
    return 1
        - level(below)
        - (atoms ? 0.5 : Doubles.along(quantiles, below, time)) * (level(below + 1) - level(below));
  }

  @Override
  public double at(int behind, double within) {
    return at(behind, within, within);
  }

  @Override
  public double at(int behind, double time, double within) {
    double servers = queue.serversAt(within);
    return probability(
        behind + 1, servers, queue.service().at(time, within) * queue.deadline(), servers);
  }

  /**
   * For the last of {@code length} customers, of whom {@code servers} are in service.
   *
   * @param services how many mean services one server can do within the deadline
   * @param working the mean number of servers over that time
   */
  public double probability(int length, double servers, double services, double working) {
    double limit = services * queue.speed().at(length);
    if (limit != allowed) {
      allowed = limit;
      for (int cell = 0; cell < CELLS; cell++) {
        double from = edge(cell);
        double to = edge(cell + 1);
        masses[cell] = (cell == 0 ? 1 : survival(from)) - survival(to);
        middles[cell] =
            from
                + (to - from)
                    * (quantiles.length == 0 ? 0.5 - (to - from) / (12 + 2 * (to - from)) : 0.5);
      }
    }
    double late = survival(limit);
    double needed = length - servers;
    if (needed <= 0) {
      return late;
    }
    if (!(working > 0 && limit > 0)) {
      return 1;
    }
    // Those ahead who give up shorten the wait; many servers end their services as a Poisson
    // stream.
    double impatience = queue.abandon() * queue.deadline() / (limit * working) * needed;
    double wait = needed / working * (impatience > 1e-9 ? Math.log1p(impatience) / impatience : 1);
    double variability =
        service.variability()
            + (1 - service.variability())
                * Math.exp(-needed / working)
                * (1 - 1 / Math.max(1, servers));
    double ninth = Math.max(variability, 0.05) / (9 * needed);
    for (int cell = 0; cell < CELLS; cell++) {
      double score = (Math.cbrt((limit - middles[cell]) / wait) - 1 + ninth) / Math.sqrt(ninth);
      late += masses[cell] * Normal.below(-score);
    }
    return late;
  }

  /** The cells are narrow where most services end, and the last takes in the rest. */
  private double edge(int cell) {
    return cell == CELLS ? allowed : Math.min(allowed, 8) * Math.pow((double) cell / CELLS, 1.5);
  }

  @Override
  public Kind kind() {
    return Kind.NUMERICAL;
  }

  @Override
  public int affineFrom(double within) {
    return Queue.UNLIMITED;
  }

  @Override
  public int[] bends(double within) {
    double middle = queue.lateFrom(within);
    return DoubleStream.of(SCORES)
        .mapToInt(score -> (int) (middle + score * Math.sqrt(middle)))
        .toArray();
  }

  @Override
  public List<Schedule> schedules() {
    return List.of(queue.service(), queue.servers());
  }
}
