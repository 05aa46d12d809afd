package org.sluice.internal.methods;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.closure.DistributionFamilies;
import org.sluice.internal.equations.Reading;
import org.sluice.internal.model.Gauge;
import org.sluice.internal.model.Gauges;
import org.sluice.internal.model.Group;
import org.sluice.internal.model.Model;
import org.sluice.internal.model.Queue;
import org.sluice.internal.model.Rule;
import org.sluice.internal.model.Schedule;
import org.sluice.internal.problem.Piece;
import org.sluice.internal.problem.Problem;
import org.sluice.internal.process.Stations;
import org.sluice.internal.util.Doubles;
import org.sluice.internal.util.Work;

/**
 * The fluid's state as rules read it, with the whole counts of servers that its distributions now
 * have.
 */
public final class FluidGauges implements Gauges {
  /** Whole counts of servers, and their weight in an interpolation. */
  public record Corner(double[] counts, double weight) {}

  private final Model model;
  private final Stations stations;
  private final DistributionFamilies families;
  private final Rule[] counts;
  private final IdentityHashMap<Schedule, Integer> placeOfCount = new IdentityHashMap<>();

  /** What each count's rule asks for, which need not be whole, and the whole number now in use. */
  private final double[] asked;

  private double[] whole;

  /** Where the variables begin in the state. */
  int first;

  /** Gives a lagged reading, as it is read at a time. Without it the past is as the present. */
  public @Nullable ToDoubleBiFunction<Gauge, Double> past;

  /** Whether a rule that is out of range is an error. */
  private boolean strict;

  /** The queues whose rates of service are being evaluated. */
  private final BitSet askingService = new BitSet();

  private double[] state;
  private double now;
  private double clock;
  private double within;

  public FluidGauges(Problem problem) {
    model = problem.model();
    stations = problem.compiled().stations();
    families = new DistributionFamilies(model, Reading.SMOOTHED);
    counts =
        model.rules().stream().filter(rule -> rule.kind() == Rule.Kind.COUNT).toArray(Rule[]::new);
    Stream.of(counts).forEach(count -> placeOfCount.put(count, placeOfCount.size()));
    asked = new double[counts.length];
    whole = Doubles.filled(counts.length, 1);
    first = model.size();
    state = new double[model.nodes()];
  }

  public void load(double time, Piece piece, double[] loaded) {
    state = loaded;
    now = time;
    clock = piece.moment(time);
    within = piece.within();
    Arrays.setAll(asked, k -> evaluate(counts[k]));
  }

  public double evaluate(Schedule rule) {
    return rule.at(clock, within, this);
  }

  /** Only a state that the solution really comes to may put a rule out of range. */
  double checked(Schedule rule) {
    strict = true;
    double value = evaluate(rule);
    strict = false;
    return value;
  }

  /**
   * The corners of the simplex that holds the counts asked for, the heaviest last. In Kuhn's
   * triangulation the counts are rounded up one after another, the nearest first.
   */
  public List<Corner> corners() {
    if (asked.length == 0) {
      return List.of(new Corner(asked, 1));
    }
    List<Corner> corners = new ArrayList<>();
    double[] rounded = DoubleStream.of(asked).map(Math::floor).toArray();
    double before = 1;
    for (int k :
        IntStream.range(0, asked.length)
            .filter(k -> asked[k] % 1 > 0)
            .boxed()
            .sorted(Comparator.comparingDouble(k -> -(asked[k] % 1)))
            .toList()) {
      corners.add(new Corner(rounded.clone(), before - asked[k] % 1));
      rounded[k]++;
      before = asked[k] % 1;
    }
    corners.add(new Corner(rounded, before));
    corners.sort(Comparator.comparingDouble(Corner::weight));
    Work.spend(400.0 * (corners.size() - 1) * model.size());
    return corners;
  }

  public void take(Corner corner) {
    whole = corner.counts;
  }

  public double mean(int queue) {
    return Math.max(0, Math.min(state[queue], model.queue(queue).capacity()));
  }

  @Override
  public double now(Schedule schedule) {
    Integer count = counts.length == 0 ? null : placeOfCount.get(schedule);
    return count == null ? evaluate(schedule) : whole[count];
  }

  @Override
  public double read(Gauge gauge) {
    if (gauge.lagged() && past != null) {
      return Math.max(least(gauge), past.applyAsDouble(gauge, now));
    }
    int index = gauge.index();
    return switch (gauge.kind()) {
      case VARIABLE -> model.variables().get(index).clamp(state[first + index]);
      case LENGTH -> mean(index) + model.queue(index).floor();
      case SERVERS -> servers(index);
      case BUSY_SERVERS -> busy(index);
      case WAITING -> servesAll(index) ? 0 : Math.max(0, mean(index) - busy(index));
    };
  }

  private double least(Gauge gauge) {
    return gauge.staffed() ? 0 : model.queue(gauge.index()).floor();
  }

  private boolean servesAll(int queue) {
    Group staff = stations.staffOf(queue);
    return !model.queue(queue).service().is(0)
        && ((staff != null && staff.shared()) || servers(queue) >= Queue.UNLIMITED);
  }

  private double servers(int queue) {
    Integer count = placeOfCount.get(stations.servers(queue));
    return count == null ? stations.servers(queue).at(within) : asked[count];
  }

  /** A group's busy servers are shared out by the members' lengths. */
  private double busy(int queue) {
    if (model.queue(queue).service().is(0)) {
      return 0;
    }
    Group staff = stations.staffOf(queue);
    double total =
        staff == null ? mean(queue) : IntStream.of(staff.members()).mapToDouble(this::mean).sum();
    double servers = servers(queue);
    double above = servers % 1;
    if (askingService.get(queue)) {
      // The rate reads the busy servers that it shapes. One pass from the deterministic count
      // breaks the loop.
      return Math.min(total, servers);
    }
    IntToDoubleFunction busy =
        count -> families.busy(queue, staff, total, count, () -> service(queue));
    double between =
        busy.applyAsDouble((int) servers) * (1 - above)
            + (above == 0 ? 0 : above * busy.applyAsDouble((int) servers + 1));
    return between * mean(queue) / (total + Doubles.TINY);
  }

  /** A rule's range is checked where the drift reads it, with the busy servers that result. */
  private double service(int queue) {
    boolean checking = strict;
    strict = false;
    askingService.set(queue);
    double rate = evaluate(model.queue(queue).service());
    askingService.clear(queue);
    strict = checking;
    return rate;
  }

  @Override
  public boolean fluid() {
    return true;
  }

  @Override
  public boolean trial() {
    return !strict;
  }
}
