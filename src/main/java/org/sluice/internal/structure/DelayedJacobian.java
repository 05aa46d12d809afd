package org.sluice.internal.structure;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hipparchus.complex.Complex;
import org.hipparchus.linear.Array2DRowRealMatrix;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.sluice.internal.methods.fluid.VectorField;
import org.sluice.internal.model.Gauge;
import org.sluice.internal.model.Periods;
import org.sluice.internal.model.Variable;
import org.sluice.internal.numerics.DelayLine;
import org.sluice.internal.numerics.linear.Dense;
import org.sluice.internal.util.Doubles;

/**
 * The delay equations near a state x, with r the lagged readings:
 *
 * <pre>dx/dt = A x + B r(t - lag)        r = C x</pre>
 *
 * <p>Each lag becomes a {@link DelayLine}, whose eigenvalues converge to the rightmost
 * characteristic roots faster than any power of its order (compare Breda, Maset and Vermiglio,
 * "Pseudospectral differencing methods for characteristic roots of delay differential equations",
 * 2005). With sampled variables, the map from one sample to the next decides. Its multipliers m are
 * given as the exponents {@code log(m) / period}.
 *
 * @param lags of the readings
 * @param samplers the sampled variables, whose rows of A are {@code (rule - value) / every}
 */
record DelayedJacobian(
    RealMatrix a, double[][] b, double[][] c, double[] lags, List<Sampler> samplers) {
  /** The most equations, with the lines and the pending samples. */
  static final int MAX_SIZE = 400;

  private static final int MAX_SAMPLES = 2000;
  private static final int MAX_ORDER = 40;
  private static final double STEP = 1e-6;

  /** A smaller multiplier is rounding. */
  private static final double FORGOTTEN = 1e-7;

  record Sampler(int row, double every, double delay) {
    /** How many samples have yet to take effect, just after one is taken. */
    int pending() {
      return (int) Math.min(MAX_SIZE, Math.ceil(delay / every - 1e-9));
    }
  }

  /** Of the nodes that are {@code kept}; the others stand still. */
  static DelayedJacobian of(VectorField field, double[] state, int[] kept) {
    double[] past = field.readings(state);
    RealMatrix whole = Dense.of(state.length, field.jacobian(state, past)::forEach);
    double[][] b = new double[past.length][];
    Arrays.setAll(
        b,
        g ->
            slopes(
                past,
                g,
                moved -> {
                  double[] out = new double[state.length];
                  field.derivative(state, moved, out);
                  return IntStream.of(kept).mapToDouble(node -> out[node]).toArray();
                }));
    double[][] c = new double[kept.length][];
    Arrays.setAll(c, k -> slopes(state, kept[k], field::readings));
    List<Sampler> samplers = new ArrayList<>();
    for (int k = 0; k < kept.length; k++) {
      int v = kept[k] - field.model().size();
      if (v >= 0 && field.model().variables().get(v).sampled()) {
        Variable variable = field.model().variables().get(v);
        samplers.add(new Sampler(k, variable.every(), variable.delay()));
      }
    }
    double[] lags = field.lagged().stream().mapToDouble(Gauge::lag).toArray();
    return new DelayedJacobian(whole.getSubMatrix(kept, kept), b, c, lags, samplers);
  }

  /** By a central difference, which stays above 0. */
  private static double[] slopes(double[] at, int k, UnaryOperator<double[]> function) {
    double step = STEP * (Math.abs(at[k]) + 1e-2);
    double[] moved = at.clone();
    moved[k] = at[k] + step;
    double[] ahead = function.apply(moved);
    moved[k] = at[k] >= 0 ? Math.max(0, at[k] - step) : at[k] - step;
    double[] behind = function.apply(moved);
    Arrays.setAll(ahead, i -> (ahead[i] - behind[i]) / (at[k] + step - moved[k]));
    return ahead;
  }

  double longestDelay() {
    return DoubleStream.concat(DoubleStream.of(lags), samplers.stream().mapToDouble(Sampler::delay))
        .reduce(0, Math::max);
  }

  /**
   * With this longest delay. Longer, all gain the same time; shorter, they shrink in proportion.
   */
  DelayedJacobian withDelay(double longest) {
    double now = longestDelay();
    DoubleUnaryOperator moved = own -> longest >= now ? own + longest - now : own * longest / now;
    return new DelayedJacobian(
        a,
        b,
        c,
        DoubleStream.of(lags).map(moved).toArray(),
        samplers.stream()
            .map(own -> new Sampler(own.row, own.every, moved.applyAsDouble(own.delay)))
            .toList());
  }

  /** With this many times the response to a lagged reading, and of a sample to the other nodes. */
  DelayedJacobian withGain(double factor) {
    RealMatrix scaled = a.copy();
    for (Sampler sampler : samplers) {
      IntStream.range(0, a.getColumnDimension())
          .filter(column -> column != sampler.row)
          .forEach(column -> scaled.multiplyEntry(sampler.row, column, factor));
    }
    double[][] stronger =
        Stream.of(b)
            .map(column -> DoubleStream.of(column).map(slope -> factor * slope).toArray())
            .toArray(double[][]::new);
    return new DelayedJacobian(scaled, stronger, c, lags, samplers);
  }

  /** Unresolved if it takes too many equations, or the samples have no common period. */
  Spectrum spectrum() {
    int nodes = a.getRowDimension();
    int[] looped = IntStream.range(0, lags.length).filter(this::inALoop).toArray();
    double longest = IntStream.of(looped).mapToDouble(g -> lags[g]).reduce(0, Math::max);
    double fastest =
        Spectrum.dense(a).stream().mapToDouble(Complex::getImaginary).reduce(0, Math::max);
    int order = (int) Math.min(MAX_ORDER, (looped.length > 4 ? 6 : 12) + fastest * longest);
    int size = nodes + order * looped.length;
    if (size + samplers.stream().mapToInt(Sampler::pending).sum() > MAX_SIZE) {
      return Spectrum.NONE;
    }
    RealMatrix flow = new Array2DRowRealMatrix(size, size);
    flow.setSubMatrix(a.getData(), 0, 0);
    for (int k = 0; k < looped.length; k++) {
      DelayLine line = new DelayLine(order, lags[looped[k]]);
      for (int i = 0, first = nodes + k * order; i < order; i++) {
        for (int j = 0; j < order; j++) {
          flow.setEntry(first + i, first + j, line.a(i, j));
        }
        for (int node = 0; node < nodes; node++) {
          flow.setEntry(first + i, node, line.b(i) * c[node][looped[k]]);
          flow.setEntry(node, first + i, b[looped[k]][node]);
        }
      }
    }
    double period = Periods.common(samplers.stream().mapToDouble(Sampler::every).toArray());
    if (!samplers.isEmpty()
        && !(samplers.stream().mapToDouble(own -> period / own.every).sum() <= MAX_SAMPLES)) {
      return Spectrum.NONE;
    }
    List<Complex> roots =
        samplers.isEmpty()
            ? Spectrum.dense(flow)
            : Spectrum.dense(monodromy(flow, period)).stream()
                .filter(multiplier -> multiplier.norm() > FORGOTTEN)
                .map(
                    own ->
                        new Complex(own.getReal(), own.getImaginary() + 0.0).log().divide(period))
                .toList();
    // Farther out, a line's eigenvalues are its own.
    List<Complex> near =
        roots.stream()
            .filter(root -> root.getReal() > 0 || root.norm() * longest <= order)
            .toList();
    double scale =
        a.getNorm1()
            + Stream.of(b).flatMapToDouble(DoubleStream::of).map(Math::abs).reduce(0, Math::max);
    Spectrum.Kind kind = samplers.isEmpty() ? Spectrum.Kind.ROOTS : Spectrum.Kind.MULTIPLIERS;
    return new Spectrum(
        Spectrum.sorted(near.isEmpty() ? roots : near), !roots.isEmpty(), scale, kind, period);
  }

  /** Whether what a reading moves can come back to it. Else its lag moves no root. */
  private boolean inALoop(int reading) {
    int nodes = a.getRowDimension();
    boolean[] reached = new boolean[nodes];
    Deque<Integer> open = new ArrayDeque<>();
    IntStream.range(0, nodes).filter(node -> b[reading][node] != 0).forEach(open::add);
    while (!open.isEmpty()) {
      int from = open.remove();
      if (c[from][reading] != 0) {
        return true;
      }
      for (int to = 0; !reached[from] && to < nodes; to++) {
        int moved = to;
        if (a.getEntry(to, from) != 0
            || IntStream.range(0, lags.length).anyMatch(g -> c[from][g] != 0 && b[g][moved] != 0)) {
          open.add(to);
        }
      }
      reached[from] = true;
    }
    return false;
  }

  /**
   * The map over one common period of the samples. Its state is that of the flow, and then the
   * pending samples. Each row says how one entry depends on the state at the start.
   */
  private RealMatrix monodromy(RealMatrix whole, double period) {
    int size = whole.getRowDimension();
    int total = size + samplers.stream().mapToInt(Sampler::pending).sum();
    RealMatrix identity = MatrixUtils.createRealIdentityMatrix(total);
    RealMatrix flow = whole.copy();
    record Event(double time, int order, int sampler) {}
    List<Event> events = new ArrayList<>();
    List<Deque<double[]>> pending = new ArrayList<>();
    for (int k = 0, next = size; k < samplers.size(); k++) {
      Sampler own = samplers.get(k);
      flow.setRow(own.row, new double[size]);
      pending.add(new ArrayDeque<>());
      for (int p = 0; p < own.pending(); p++) {
        pending.get(k).add(identity.getRow(next++));
      }
      // At one time the changes that are due come first, then the samples, then their own changes.
      double early = Math.max(0, own.pending() * own.every - own.delay);
      for (int turn = 1; turn <= Math.rint(period / own.every); turn++) {
        events.add(new Event(turn * own.every, 1, k));
        events.add(new Event(turn * own.every - early, own.pending() > 0 ? 0 : 2, k));
      }
    }
    events.sort(
        Comparator.comparingLong((Event own) -> Math.round(1e9 * own.time / period))
            .thenComparingInt(Event::order));
    RealMatrix state = identity.getSubMatrix(0, size - 1, 0, total - 1);
    Map<Long, RealMatrix> propagators = new HashMap<>();
    double time = 0;
    for (Event event : events) {
      double span = event.time - time;
      if (span > 1e-9 * period) {
        state =
            propagators
                .computeIfAbsent(
                    Math.round(1e9 * span / period),
                    key -> Dense.exponential(flow.scalarMultiply(span)))
                .multiply(state);
        time = event.time;
      }
      Sampler own = samplers.get(event.sampler);
      if (event.order == 1) {
        double[] sample = state.getRow(own.row);
        Doubles.addMultiple(sample, own.every, state.preMultiply(whole.getRow(own.row)));
        pending.get(event.sampler).add(sample);
      } else {
        state.setRow(own.row, pending.get(event.sampler).remove());
      }
    }
    return new Array2DRowRealMatrix(
        Stream.concat(Stream.of(state.getData()), pending.stream().flatMap(Deque::stream))
            .toArray(double[][]::new));
  }
}
