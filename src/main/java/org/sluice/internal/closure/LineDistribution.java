package org.sluice.internal.closure;

import java.util.Objects;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.sluice.internal.model.Group;
import org.sluice.internal.model.Model;
import org.sluice.internal.model.Queue;
import org.sluice.internal.numerics.Newton;
import org.sluice.internal.outcome.Failure;
import org.sluice.internal.process.Region;
import org.sluice.internal.process.Stations;
import org.sluice.internal.util.Doubles;
import org.sluice.internal.util.Work;

/**
 * The distribution of the number n who hold, or wait for, one of some places, from its mean.
 *
 * <pre>p(n + 1) / p(n) = z thinning(n) / d(n + 1)
 * d(n)         min(n, servers) + impatience max(n - places, 0)
 * thinning(n)  1 below the places, and then stay * (1 - (n - places) / sources)</pre>
 *
 * <p>That is exact in steady state for Erlang's queues, with balkers or Engset's finite sources
 * too. As the system grows, the mean number who hold a place tends to {@code min(mean, places)}.
 */
public final class LineDistribution {
  private static final double NEGLIGIBLE = 1e-18;
  private static final double MATCHED = 1e-14;
  private static final double EDGE = 1e-9;

  /**
   * Less impatience than this for each server is none, and so is a longer line than the next number
   * a limit.
   */
  private static final double MIN_IMPATIENCE = 1e-6;

  private static final int LONGEST_LINE = 10_000;
  private static final double MIN_STAY = 1e-6;

  /**
   * What decides the distribution, besides its mean.
   *
   * @param servers how many of those with a place are served at once
   * @param impatience a waiting customer's rate of leaving, over a served one's
   * @param sources the most who can come to wait, each of whom stops a stream
   * @param room the most who can wait
   */
  public record Shape(int places, int servers, double impatience, int sources, int room) {}

  private final Shape shape;
  private final int servers;
  private final double impatience;
  private final int top;
  private final double sources;
  private double stay = 1;
  private double variability = 1;
  private double position;
  private double fitted = Double.NaN;
  private double mean;
  private double variance;
  private double holders;
  private double derivative;
  private double full;

  public LineDistribution(Shape shape) {
    this.shape = shape;
    servers = Math.max(1, Math.min(shape.servers, shape.places));
    impatience = shape.impatience < MIN_IMPATIENCE * servers ? 0 : shape.impatience;
    int longest = Math.min(shape.sources, shape.room);
    top = longest > LONGEST_LINE ? Integer.MAX_VALUE : shape.places + longest;
    sources = shape.sources > LONGEST_LINE ? Double.POSITIVE_INFINITY : shape.sources;
  }

  public Shape shape() {
    return shape;
  }

  /** The mean number who hold a place. */
  public double holders() {
    return holders;
  }

  /** Its derivative in the mean: the fraction of a newcomer that gets one. */
  public double derivative() {
    return derivative;
  }

  /** The probability that every place is taken. */
  public double full() {
    return full;
  }

  /** {@code staying} is the fraction of the arrivals who wait when they find no place. */
  public LineDistribution fit(double target, double staying) {
    return fit(target, staying, 1);
  }

  /**
   * In a line without end or impatience, the mean number who wait is {@code spread} times that of
   * exponential services (Allen and Cunneen).
   */
  public LineDistribution fit(double target, double staying, double spread) {
    double newVariability = geometric() ? spread : 1;
    double newStay = Math.max(MIN_STAY, staying);
    if (target == fitted && newStay == stay && newVariability == variability) {
      return this;
    }
    fitted = target;
    stay = newStay;
    variability = newVariability;
    int places = shape.places;
    if (places == 0 || target > top - EDGE) {
      set(places, 0, 1);
    } else if (target < EDGE
        || (servers == places && places - target > 10 * Math.sqrt(target) + 30)
        || places >= Queue.UNLIMITED) {
      set(target, 1, places == 1 ? Math.max(0, target) : 0);
    } else {
      solve(target);
    }
    return this;
  }

  private void set(double newHolders, double newDerivative, double newFull) {
    holders = newHolders;
    derivative = newDerivative;
    full = newFull;
  }

  private boolean geometric() {
    return impatience == 0 && top == Integer.MAX_VALUE;
  }

  /** Newton's method in log z, or where the tail is geometric in the logit of its ratio. */
  private void solve(double target) {
    DoubleUnaryOperator excess =
        trial -> {
          position = trial;
          fill(
              geometric() ? servers / stay / (1 + Math.exp(-trial)) : servers * Math.exp(trial),
              escape());
          return Math.log(mean / target);
        };
    if (!Newton.solveRising(excess, () -> variance * escape() / mean, position, MATCHED)) {
      throw new Failure(new ClosureFault.NoDistributionWithMean(target));
    }
    holders += derivative * (target - mean);
  }

  /** One less the ratio of a geometric tail; 1 if there is none. */
  private double escape() {
    return geometric() ? 1 / (1 + Math.exp(position)) : 1;
  }

  private double ratio(double z, int n) {
    int waiting = n - shape.places;
    return waiting < 0
        ? z / Math.min(n + 1, servers)
        : z * stay * (1 - waiting / sources) / (servers + impatience * (waiting + 1));
  }

  /**
   * Sums outwards from the mode, about which the moments are taken. {@code escape} is one minus the
   * tail's ratio.
   */
  private void fill(double z, double escape) {
    int last = geometric() ? shape.places : Math.min(top, Integer.MAX_VALUE / 2);
    int mode = 0;
    for (int high = last; mode < high; ) {
      int middle = (mode + high) >>> 1;
      if (ratio(z, middle) > 1) {
        mode = middle + 1;
      } else {
        high = middle;
      }
    }
    Sums sums = new Sums(mode);
    double term = 1;
    for (int n = mode; n > 0 && term > NEGLIGIBLE; n--) {
      term /= ratio(z, n - 1);
      sums.add(n - 1, term);
    }
    term = 1;
    int n = mode;
    for (sums.add(n, term); n < last && (term > NEGLIGIBLE || n < 2); n++) {
      term *= ratio(z, n);
      sums.add(n + 1, term);
    }
    if (geometric() && n == last) {
      double tail = term * (1 - escape) / escape;
      sums.add(last + 1 / escape, tail);
      sums.squares += tail * (1 - escape) / (escape * escape);
    }
    Work.spend(100 + 8.0 * sums.terms);
    double shift = sums.offsets / sums.total;
    double held = sums.held / sums.total;
    double holding = Math.min(mode, shape.places) + held;
    double covariance = sums.products / sums.total - held * shift;
    mean = mode + shift + (variability - 1) * (mode + shift - holding);
    variance =
        Math.max(
            Doubles.TINY,
            covariance + variability * (sums.squares / sums.total - shift * shift - covariance));
    set(holding, Math.max(0, Math.min(1, covariance / variance)), sums.taken / sums.total);
  }

  private final class Sums {
    final int origin;
    int terms;
    double total;
    double offsets;
    double squares;
    double held;
    double products;
    double taken;

    Sums(int origin) {
      this.origin = origin;
    }

    void add(double n, double weight) {
      double offset = n - origin;
      double holding = Math.min(n, shape.places) - Math.min(origin, shape.places);
      terms++;
      total += weight;
      offsets += weight * offset;
      squares += weight * offset * offset;
      held += weight * holding;
      products += weight * holding * offset;
      taken += n >= shape.places ? weight : 0;
    }
  }

  /**
   * That of a group's servers. Those who wait are taken to be as impatient as its last member, or
   * without priorities as the average one.
   */
  public static Shape ofServers(Model model, Group group, double time, double within) {
    int servers = (int) Math.min(Queue.UNLIMITED, group.count().at(within));
    int[] members = group.members();
    boolean ranked =
        group.pooled() && Objects.requireNonNull(group.servers()).order() != Group.Order.FCFS;
    double service =
        IntStream.of(members)
            .mapToDouble(i -> model.queue(i).service().at(time, within))
            .average()
            .orElseThrow();
    double abandon =
        IntStream.of(members)
            .skip(ranked ? members.length - 1 : 0)
            .mapToDouble(i -> model.queue(i).abandon())
            .average()
            .orElseThrow();
    return new Shape(
        servers,
        servers,
        abandon / Math.max(service, MIN_IMPATIENCE * abandon + Doubles.TINY),
        Queue.UNLIMITED,
        Math.max(0, group.capacity() - servers));
  }

  /** That of some places in these queues, for which customers from so many servers may wait. */
  public static Shape ofPlaces(
      Stations stations, int[] queues, int places, int sources, double within) {
    // Those who wait are all inside any larger limit.
    int around =
        Region.of(stations.model()).stream()
            .filter(region -> region.inside().length > queues.length && region.holds(queues[0]))
            .mapToInt(Region::places)
            .min()
            .orElse(Queue.UNLIMITED);
    double servers =
        IntStream.of(queues)
            .mapToDouble(
                i ->
                    stations.model().queue(i).fork()
                        ? Queue.UNLIMITED
                        : stations.servers(i).at(within))
            .sum();
    return new Shape(
        places,
        (int) Math.min(places, servers),
        0,
        sources,
        sources < Queue.UNLIMITED ? Queue.UNLIMITED : Math.max(1, around - places));
  }
}
