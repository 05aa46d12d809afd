package org.sluice.internal.study.dynamics;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hipparchus.complex.Complex;
import org.hipparchus.exception.MathRuntimeException;
import org.hipparchus.linear.Array2DRowRealMatrix;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.DecompositionSolver;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.QRDecomposition;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;
import org.jspecify.annotations.Nullable;
import org.sluice.error.InputException;
import org.sluice.internal.methods.fluid.VectorField;
import org.sluice.internal.model.Model;
import org.sluice.internal.numerics.Differences;
import org.sluice.internal.numerics.Integrator;
import org.sluice.internal.numerics.Step;
import org.sluice.internal.numerics.Tolerance;
import org.sluice.internal.numerics.linear.Dense;
import org.sluice.internal.numerics.linear.Operator;
import org.sluice.internal.outcome.Failure;
import org.sluice.internal.structure.Spectrum;
import org.sluice.internal.util.Doubles;
import org.sluice.internal.util.Ints;
import org.sluice.internal.util.ParallelLoop;
import org.sluice.internal.util.Work;

/**
 * The conditions for a cycle: a state must come back to itself after a period (Kuznetsov, "Elements
 * of Applied Bifurcation Theory", 2004, section 10.3). A <em>place</em> is the scaled state, the
 * logarithm of the period, and the parameter's fraction of its range.
 */
final class Shooting {
  private static final double TOLERANCE = 1e-8;
  private static final double STEP = 1e-5;
  private static final double CONVERGED = 1e-6;
  private static final int MAX_ITERATIONS = 12;

  /** Where the logarithm of the period stands in a place. The fraction follows it. */
  final int period;

  private final DoubleFunction<VectorField> fields;
  private final Balance balance;
  private final int size;

  /** The entry of the state for each of the first entries of a place, and its scale. */
  private final int[] entries;

  private final double[] scales;
  private @Nullable Unfolded last;

  /**
   * A place on a cycle.
   *
   * @param jacobian of the conditions
   * @param iterations that Newton's method took
   */
  record Solution(double[] place, RealMatrix jacobian, int iterations) {}

  /** {@code fraction} is one at which the field has all its lags. */
  Shooting(DoubleFunction<VectorField> fields, Balance balance, double fraction) {
    this.fields = fields;
    this.balance = balance;
    Unfolded system = system(fraction);
    size = system.size;
    int nodes = system.field.model().nodes();
    entries = IntStream.concat(IntStream.of(balance.free), IntStream.range(nodes, size)).toArray();
    period = entries.length;
    int[] places = Ints.places(balance.free, nodes);
    scales = Arrays.copyOf(balance.scales, period);
    for (int k = balance.free.length; k < period; k++) {
      int queue = system.field.lagged().get((entries[k] - nodes) / Unfolded.ORDER).index();
      scales[k] = 2 * (places[queue] < 0 ? 1 : balance.scales[places[queue]]);
    }
  }

  Unfolded system(double fraction) {
    VectorField field = fields.apply(fraction);
    last = last != null && last.field.equals(field) ? last : new Unfolded(field);
    return last;
  }

  double[] place(double[] state, double time, double fraction) {
    double[] place = scaled(state);
    place[period] = Math.log(time);
    place[period + 1] = fraction;
    return place;
  }

  /** A state or its rates of change, in a vector as long as a place. */
  private double[] scaled(double[] state) {
    double[] place = new double[period + 2];
    IntStream.range(0, period).forEach(k -> place[k] = state[entries[k]] / scales[k]);
    return place;
  }

  private double[] state(double[] place) {
    double[] state = Arrays.copyOf(system(place[period + 1]).field.initial(), size);
    IntStream.range(0, period).forEach(k -> state[entries[k]] = place[k] * scales[k]);
    return state;
  }

  /** The direction in which the solution moves at a place. */
  double[] velocity(double[] place) {
    return scaled(system(place[period + 1]).rates(state(place)));
  }

  double[] advance(double fraction, double[] start, double time, Step.Listener listener) {
    double[] state = start.clone();
    new Integrator(new Tolerance(TOLERANCE, TOLERANCE), ParallelLoop.ALONE, /* repeated= */ true)
        .advance(system(fraction), 0, time, state, listener);
    return state;
  }

  /**
   * How much the two halves of a cycle differ, against its size; 0 for a shorter one gone round
   * twice.
   */
  double doubling(double[] place) {
    DoubleUnaryOperator distance =
        part -> {
          double[] moved =
              scaled(
                  advance(
                      place[period + 1],
                      state(place),
                      part * Math.exp(place[period]),
                      step -> true));
          return IntStream.range(0, period).mapToDouble(k -> Math.abs(moved[k] - place[k])).sum();
        };
    return distance.applyAsDouble(0.5) / distance.applyAsDouble(0.25);
  }

  /** How far a place is from coming back, and then the surplus of each conserved total. */
  private double[] misfit(double[] place) {
    double[] start = state(place);
    double[] moved =
        scaled(advance(place[period + 1], start, Math.exp(place[period]), step -> true));
    return DoubleStream.concat(
            IntStream.range(0, period).mapToDouble(k -> moved[k] - place[k]),
            DoubleStream.of(balance.surplus(system(place[period + 1]).field, start)))
        .toArray();
  }

  private RealMatrix jacobian(double[] place, double[] misfit) {
    RealMatrix jacobian = new Array2DRowRealMatrix(misfit.length, place.length);
    for (int j = 0; j < place.length; j++) {
      double step = j > period && place[j] > 0.5 ? -STEP : STEP;
      double[] moved = place.clone();
      moved[j] += step;
      double[] column = misfit(moved);
      Arrays.setAll(column, i -> (column[i] - misfit[i]) / step);
      jacobian.setColumn(j, column);
    }
    return jacobian;
  }

  /**
   * The cycle through the plane at this guess that lies across a direction; null if there is none
   * near. The Jacobian is a {@code near} one or else the guess's own, and is updated as by Broyden.
   */
  @Nullable Solution solve(
      double[] guess, double[] direction, double reach, @Nullable RealMatrix near) {
    try {
      if (system(guess[period + 1]).size != size) {
        return null;
      }
      double[] place = guess.clone();
      double[] misfit = misfit(place);
      RealMatrix jacobian = near == null ? jacobian(place, misfit) : near;
      double[] phase = new ArrayRealVector(velocity(guess)).unitVector().toArray();
      for (int iteration = 1; iteration <= MAX_ITERATIONS; iteration++) {
        RealVector step =
            bordered(jacobian, phase, direction)
                .solve(new ArrayRealVector(Arrays.copyOf(misfit, misfit.length + 2)))
                .mapMultiply(-1);
        Doubles.addMultiple(place, 1, step.toArray());
        if (!(Balance.distance(place, guess) < reach)
            || Math.abs(place[period + 1] - 0.5) > 0.5 + 1e-9) {
          return null;
        }
        if (step.getNorm() < CONVERGED * (1 + Math.sqrt(Doubles.dot(place, place)))) {
          return new Solution(place, jacobian(place, misfit(place)), iteration);
        }
        misfit = misfit(place);
        jacobian =
            jacobian.add(
                new ArrayRealVector(misfit)
                    .outerProduct(step)
                    .scalarMultiply(1 / step.dotProduct(step)));
      }
      return null;
    } catch (MathRuntimeException | InputException lost) {
      return null;
    } catch (Failure failure) {
      if (failure.fault() instanceof Work.Overrun) {
        throw failure;
      }
      return null;
    }
  }

  /** By least squares, since a conserved total makes one condition follow from the others. */
  private static DecompositionSolver bordered(
      RealMatrix jacobian, double[] phase, double[] direction) {
    double[][] rows =
        Stream.concat(Stream.of(jacobian.getData()), Stream.of(phase, direction))
            .toArray(double[][]::new);
    return new QRDecomposition(new Array2DRowRealMatrix(rows, false)).getSolver();
  }

  /** The direction of the branch, on the side of this one. */
  double[] tangent(Solution found, double[] towards) {
    double[] right = new double[found.jacobian.getRowDimension() + 2];
    right[right.length - 1] = 1;
    return bordered(found.jacobian, velocity(found.place), towards)
        .solve(new ArrayRealVector(right))
        .unitVector()
        .toArray();
  }

  /**
   * The size of the largest Floquet multiplier. That along the cycle is projected out, and those of
   * the conserved totals, which are 1 too, are left out.
   */
  double multiplier(Solution found) {
    RealMatrix one = MatrixUtils.createRealIdentityMatrix(period);
    RealVector along = new ArrayRealVector(velocity(found.place), 0, period).unitVector();
    RealMatrix monodromy = found.jacobian.getSubMatrix(0, period - 1, 0, period - 1).add(one);
    return Spectrum.dense(one.subtract(along.outerProduct(along)).multiply(monodromy)).stream()
        .sorted(Comparator.comparingDouble(value -> value.subtract(1).norm()))
        .skip(balance.conserved())
        .mapToDouble(Complex::norm)
        .reduce(0, Math::max);
  }

  Cycle cycle(double[] place, boolean stable) {
    Model model = system(place[period + 1]).field.model();
    double[] start = state(place);
    double[] low = Doubles.filled(model.nodes(), Double.NaN);
    IntStream.of(balance.free).forEach(node -> low[node] = start[node]);
    double[] high = low.clone();
    Step.Listener extremes =
        step -> {
          for (int node : balance.free) {
            boolean turns = step.startDerivative()[node] * step.endDerivative()[node] < 0;
            double value = turns ? step.curve(node).at(step.curve(node).turn()) : step.end()[node];
            low[node] = Math.min(low[node], value);
            high[node] = Math.max(high[node], value);
          }
          return true;
        };
    advance(place[period + 1], start, Math.exp(place[period]), extremes);
    for (double[] ends : List.of(low, high)) {
      Arrays.setAll(
          ends,
          node ->
              node < model.size()
                  ? model.queue(node).floor() + ends[node]
                  : model.variables().get(node - model.size()).clamp(ends[node]));
    }
    return new Cycle(Math.exp(place[period]), low, high, stable, true);
  }

  /**
   * A direction in the plane of the oscillation at a Hopf point, which is the null space of {@code
   * J^2 + w^2}. It is found by inverse iteration.
   */
  double[] swing(double[] place) {
    double[] rates = velocity(place);
    Operator function =
        (at, out) -> {
          double[] moved = place.clone();
          System.arraycopy(at, 0, moved, 0, period);
          System.arraycopy(velocity(moved), 0, out, 0, period);
        };
    RealMatrix jacobian =
        Dense.of(
            period,
            Differences.forward(
                function, Arrays.copyOf(place, period), Arrays.copyOf(rates, period), j -> 1e-7));
    double frequency = 2 * Math.PI / Math.exp(place[period]);
    RealMatrix singular =
        jacobian
            .multiply(jacobian)
            .add(
                MatrixUtils.createRealIdentityMatrix(period)
                    .scalarMultiply(frequency * frequency * (1 + 1e-6)));
    double[] direction = new SplittableRandom(1).doubles(period).toArray();
    for (int pass = 0; pass < 3; pass++) {
      direction = new ArrayRealVector(Dense.solve(singular, direction)).unitVector().toArray();
    }
    return Arrays.copyOf(direction, period + 2);
  }
}
