package org.sluice.internal.closure;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.IntPredicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hipparchus.linear.Array2DRowRealMatrix;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.LUDecomposition;
import org.sluice.error.SolverException;
import org.sluice.internal.event.Coupling;
import org.sluice.internal.event.Gate;
import org.sluice.internal.event.Mechanics;
import org.sluice.internal.linear.ShiftedSolver;
import org.sluice.internal.model.Group;
import org.sluice.internal.model.Queue;
import org.sluice.internal.util.Doubles;
import org.sluice.internal.util.Words;

/**
 * Queues tied by groups in any other way, with the joint law {@code Phi(n) * prod z_i^(n_i)} summed
 * over its states (Northcote, "Signalling in Product Form Queueing Networks", 3.3.2). Newton's
 * method finds log z, where the convex function {@code log Z - x . log z} is least.
 */
final class JointSite extends Site {
  private static final int MOST_STATES = 400_000;

  private final Shapes shapes;
  private final List<Group> groups;
  private final int[] limits;
  private final double[] position;
  private final double[] fitted;
  private List<int[]> states = List.of();
  private double[] logWeights = new double[0];
  private double[] probabilities = new double[0];

  /** For each member's gates, and last for its being full, the value in each state. */
  private final double[][][] readings;

  private double time;
  private double within;

  JointSite(Coupling coupling, Shapes shapes, int[] members, List<Group> groups) {
    super(
        coupling,
        members,
        Stream.concat(
                groups.stream().map(Group::servers).filter(Objects::nonNull),
                IntStream.of(members)
                    .mapToObj(coupling.model()::queue)
                    .filter(queue -> queue.abandon() > 0)
                    .map(Queue::service))
            .toList());
    groups.forEach(group -> Shapes.requireShape(group.speed(), group.name()));
    this.shapes = shapes;
    this.groups = groups;
    int[] empty = new int[model.size()];
    limits =
        IntStream.of(members).map(i -> Math.min(12, coupling.mechanics().room(i, empty))).toArray();
    position = new double[members.length];
    fitted = new double[members.length];
    readings = new double[members.length][][];
  }

  @Override
  void reshape(double newTime, double newWithin) {
    time = newTime;
    within = newWithin;
    states = new ArrayList<>();
    Doubles logs = new Doubles();
    BirthDeath[] families =
        IntStream.of(members)
            .mapToObj(i -> shapes.family(i, time, within))
            .toArray(BirthDeath[]::new);
    int[] lengths = new int[model.size()];
    list(0, lengths, 0, families, logs);
    logWeights = logs.toArray();
    probabilities = new double[logWeights.length];
    Arrays.setAll(readings, m -> new double[gates[m].length + 1][logWeights.length]);
    for (int s = 0; s < logWeights.length; s++) {
      for (int m = 0; m < members.length; m++) {
        lengths[members[m]] = states.get(s)[m];
      }
      for (int m = 0; m < members.length; m++) {
        for (int k = 0; k < gates[m].length; k++) {
          readings[m][k][s] = read(gate(gates[m][k]), lengths);
        }
        readings[m][gates[m].length][s] =
            coupling.mechanics().room(members[m], lengths) == 0 ? 1 : 0;
      }
    }
  }

  private void list(int m, int[] lengths, double log, BirthDeath[] families, Doubles logs) {
    if (m == members.length) {
      states.add(IntStream.of(members).map(i -> lengths[i]).toArray());
      logs.add(log);
      if (logs.size() > MOST_STATES) {
        throw new SolverException(
            "the joint law of group "
                + Words.quote(groups.get(0).name())
                + " needs more than "
                + Words.count(MOST_STATES)
                + " states; if it is overloaded give it a `capacity`, else use --method"
                + " simulation");
      }
      return;
    }
    Mechanics mechanics = coupling.mechanics();
    int index = members[m];
    list(m + 1, lengths, log, families, logs);
    double sum = log;
    while (lengths[index] < limits[m] && mechanics.room(index, lengths) > 0) {
      int n = ++lengths[index];
      double rate = families[m].leaving(n);
      for (int g : mechanics.groupsOf(index)) {
        Group group = model.groups().get(g);
        rate *=
            Math.max(1e-12, group.factor(group.total(lengths), within)) * (group.shared() ? n : 1);
      }
      sum -= Math.log(rate);
      list(m + 1, lengths, sum, families, logs);
    }
    lengths[index] = 0;
  }

  private double read(Gate gate, int[] lengths) {
    int index = gate.index();
    if (gate.kind() == Gate.Kind.SERVING) {
      return coupling.mechanics().serving(index, lengths, within);
    }
    boolean full =
        gate.detail().stream()
            .anyMatch(
                g ->
                    g == Gate.OWN
                        ? lengths[index] >= model.queue(index).capacity()
                        : model.groups().get(g).total(lengths) >= model.groups().get(g).capacity());
    return full == (gate.kind() == Gate.Kind.FULL) ? 1 : 0;
  }

  @Override
  void close(double[] means, double[] values, double[] changes) {
    double[] target = feasible(means);
    while (widen(m -> target[m] > limits[m] / 2.0)) {
      reshape(time, within);
    }
    solve(target);
    while (widen(m -> laws[m].at(limits[m]) > 1e-12)) {
      reshape(time, within);
      solve(target);
    }
    for (int m = 0; m < members.length; m++) {
      writeSlots(m, values, changes);
      for (int k = 0; k < gates[m].length; k++) {
        values[gates[m][k]] = ShiftedSolver.dot(readings[m][k], probabilities);
      }
    }
  }

  @Override
  double full(int member) {
    return ShiftedSolver.dot(readings[member][gates[member].length], probabilities);
  }

  /** The means, pulled just inside what the capacities allow. */
  private double[] feasible(double[] means) {
    double[] target = new double[members.length];
    Arrays.setAll(
        target,
        m ->
            Math.max(
                1e-13,
                Math.min(means[members[m]], model.queue(members[m]).capacity() * (1 - 1e-8))));
    for (Group group : groups) {
      double excess =
          IntStream.of(group.members()).mapToDouble(i -> target[memberOf(i)]).sum()
              / (Math.max(group.capacity(), 1e-9) * (1 - 1e-8));
      for (int i : group.members()) {
        target[memberOf(i)] /= Math.max(1, excess);
      }
    }
    return target;
  }

  private boolean widen(IntPredicate tight) {
    boolean any = false;
    for (int m = 0; m < members.length; m++) {
      int most = tight.test(m) ? coupling.mechanics().room(members[m], new int[model.size()]) : 0;
      if (limits[m] < most) {
        limits[m] = Math.min(most, limits[m] * 3 / 2);
        any = true;
      }
    }
    return any;
  }

  private void solve(double[] target) {
    double objective = weigh(position, target);
    for (int iteration = 0; iteration < 200; iteration++) {
      double[][] covariance = new double[members.length][members.length];
      for (int s = 0; s < probabilities.length; s++) {
        int[] state = states.get(s);
        for (int a = 0; a < state.length; a++) {
          for (int b = 0; b < state.length; b++) {
            covariance[a][b] += probabilities[s] * (state[a] - fitted[a]) * (state[b] - fitted[b]);
          }
        }
      }
      double[] gaps = new double[members.length];
      double worst = 0;
      for (int m = 0; m < gaps.length; m++) {
        gaps[m] = limits[m] == 0 ? 0 : target[m] - fitted[m];
        covariance[m][m] = covariance[m][m] * (1 + 1e-13) + 1e-200;
        worst = Math.max(worst, Math.abs(gaps[m]) / target[m]);
      }
      if (worst < 1e-11) {
        break;
      }
      double[] step =
          new LUDecomposition(new Array2DRowRealMatrix(covariance, false), 0)
              .getSolver()
              .solve(new ArrayRealVector(gaps, false))
              .toArray();
      double[] start = position.clone();
      double before = objective;
      double length = Math.min(1, 3 / DoubleStream.of(step).map(Math::abs).max().orElseThrow());
      do {
        for (int m = 0; m < step.length; m++) {
          position[m] = start[m] + length * step[m];
        }
        objective = weigh(position, target);
        length /= 2;
      } while (objective > before + 1e-11 * (1 + Math.abs(before)) && length > 1e-20);
    }
    for (int m = 0; m < members.length; m++) {
      laws[m] = Law.of(0, new double[limits[m] + 1]);
      laws[m].ratio = Math.exp(position[m]);
      for (int s = 0; s < probabilities.length; s++) {
        laws[m].probabilities[states.get(s)[m]] += probabilities[s];
      }
    }
  }

  /** Sets the probabilities and their means, and returns the objective. */
  private double weigh(double[] logZ, double[] target) {
    double greatest = Double.NEGATIVE_INFINITY;
    for (int s = 0; s < probabilities.length; s++) {
      int[] state = states.get(s);
      probabilities[s] = logWeights[s];
      for (int m = 0; m < state.length; m++) {
        probabilities[s] += state[m] * logZ[m];
      }
      greatest = Math.max(greatest, probabilities[s]);
    }
    for (int s = 0; s < probabilities.length; s++) {
      probabilities[s] = Math.exp(probabilities[s] - greatest);
    }
    double sum = Doubles.sum(probabilities);
    Arrays.fill(fitted, 0);
    for (int s = 0; s < probabilities.length; s++) {
      probabilities[s] /= sum;
      int[] state = states.get(s);
      for (int m = 0; m < state.length; m++) {
        fitted[m] += probabilities[s] * state[m];
      }
    }
    return greatest + Math.log(sum) - ShiftedSolver.dot(logZ, target);
  }
}
