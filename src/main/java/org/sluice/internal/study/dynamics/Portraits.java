package org.sluice.internal.study.dynamics;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sluice.internal.equations.Compiled;
import org.sluice.internal.longrun.Depth;
import org.sluice.internal.longrun.Horizon;
import org.sluice.internal.longrun.LongRunState;
import org.sluice.internal.longrun.Probe;
import org.sluice.internal.methods.fluid.VectorField;
import org.sluice.internal.model.Client;
import org.sluice.internal.model.Gauge;
import org.sluice.internal.model.Model;
import org.sluice.internal.model.Queue;
import org.sluice.internal.model.Variable;
import org.sluice.internal.outcome.Failure;
import org.sluice.internal.plan.Request;
import org.sluice.internal.problem.MethodId;
import org.sluice.internal.problem.Problem;
import org.sluice.internal.steady.Steady;
import org.sluice.internal.structure.DynamicsFault;
import org.sluice.internal.structure.Linearisation;
import org.sluice.internal.structure.Spectrum;
import org.sluice.internal.util.Work;

/**
 * Makes a {@link Portrait}. Where the fluid is an ordinary differential equation, a {@link
 * PhasePlane} draws its field. Any other equations are drawn by runs from several starts, each of
 * which has no past but its own state.
 */
public final class Portraits {
  private static final int POINTS = 3000;
  private static final int PERIODS = 8;
  private static final int TIME_SCALES = 32;
  private static final int MAX_DOUBLINGS = 16;
  private static final double[] STARTS = {0.1, 0.5, 0.9};
  private static final double[] LENGTHS = {0.1, 0.3, 0.5, 0.7, 0.9};
  private static final double SECONDS_A_PATH = 1;

  private final Compiled frozen;
  private final MethodId method;
  private final int[] axes;
  private final double delay;

  private Portraits(Compiled frozen, MethodId method, int[] axes, double delay) {
    this.frozen = frozen;
    this.method = method;
    this.axes = axes;
    this.delay = delay;
  }

  /**
   * With no names, the plane is that of the first two queues or variables. One queue that has a
   * delay is drawn against its own past.
   */
  public static Portrait of(Compiled compiled, Request request, List<String> names) {
    MethodId method = Bifurcations.method(compiled, request, DynamicsFault.Study.PHASE);
    Model model = compiled.model();
    List<String> known = model.names(IntStream.range(0, model.nodes()).toArray());
    int[] axes =
        names.isEmpty()
            ? IntStream.range(0, known.size())
                .filter(node -> VectorField.rests(compiled, node))
                .limit(2)
                .toArray()
            : names.stream().mapToInt(name -> Linearisation.node(known, name)).toArray();
    double delay = axes.length == 1 && axes[0] < model.size() ? delay(model, axes[0]) : 0;
    if (delay == 0 && (axes.length != 2 || axes[0] == axes[1])) {
      throw new Failure(DynamicsFault.Request.TWO_AXES);
    }
    for (int node : axes) {
      if (!VectorField.rests(compiled, node)) {
        throw new Failure(new DynamicsFault.NoAxis(model.node(node)));
      }
    }
    Compiled frozen = compiled.frozenAt(LongRunState.endOf(compiled, request.until()));
    return new Portraits(frozen, method, new int[] {axes[0], axes[axes.length - 1]}, delay)
        .portrait();
  }

  /** The queue's own deadline, or else the longest delay in the model. */
  private static double delay(Model model, int queue) {
    return model.queue(queue).hasDeadline()
        ? model.queue(queue).deadline()
        : Stream.of(
                model.lagged().stream().mapToDouble(Gauge::lag),
                model.clients().stream().mapToDouble(Client::limit),
                model.queues().stream().filter(Queue::hasDeadline).mapToDouble(Queue::deadline),
                model.variables().stream()
                    .filter(Variable::sampled)
                    .mapToDouble(own -> Math.max(own.every(), own.delay())))
            .flatMapToDouble(delays -> delays)
            .reduce(0, Math::max);
  }

  private Portrait portrait() {
    List<Attractor> attractors = Attractor.search(frozen, method, Depth.DIAGRAM).found();
    List<Portrait.Loop> cycles =
        attractors.stream().map(Attractor::orbit).filter(Objects::nonNull).map(this::loop).toList();
    boolean endless = attractors.stream().anyMatch(own -> !own.endless().isEmpty());
    VectorField field =
        method == MethodId.FLUID && VectorField.takes(frozen) ? new VectorField(frozen) : null;
    if (field != null && !field.delayed()) {
      return new PhasePlane(frozen, axes).portrait(cycles, endless);
    }
    List<FixedPoint> equilibria =
        field != null
            ? equilibria(field)
            : attractors.stream()
                .filter(own -> own.orbit() == null && own.endless().isEmpty())
                .map(own -> new FixedPoint(own.mean(), Spectrum.NONE))
                .toList();
    double horizon =
        cycles.stream()
            .mapToDouble(own -> PERIODS * own.cycle().period())
            .max()
            .orElseGet(
                () -> Math.max(Horizon.pick(frozen, null), TIME_SCALES * Probe.timeScale(frozen)));
    double[][] own = path(frozen, horizon);
    List<double[][]> seen = new ArrayList<>(cycles.stream().map(Portrait.Loop::curve).toList());
    equilibria.forEach(
        rest ->
            seen.add(
                new double[][] {{1.4 * rest.state()[axes[0]]}, {1.4 * rest.state()[axes[1]]}}));
    seen.add(own);
    double[][] ranges = {range(seen, 0), range(seen, 1)};
    // Where a backlog tips the network over, the plane is widened until one does.
    for (int k = 0;
        endless && attractors.size() > 1 && k < MAX_DOUBLINGS && !runsAway(ranges, horizon);
        k++) {
      Stream.of(ranges).forEach(range -> range[1] *= 2);
    }
    List<double[][]> paths = new ArrayList<>();
    for (double x : delay > 0 ? LENGTHS : STARTS) {
      for (double y : delay > 0 ? new double[] {x} : STARTS) {
        Work.attempt(SECONDS_A_PATH, () -> path(started(ranges, x, y), horizon))
            .ifPresent(paths::add);
      }
    }
    int[] others =
        IntStream.range(0, frozen.model().nodes())
            .filter(node -> node != axes[0] && node != axes[1] && VectorField.rests(frozen, node))
            .toArray();
    return new Portrait(
        frozen.model(),
        method,
        axes,
        delay,
        ranges,
        others,
        equilibria,
        cycles,
        own,
        paths,
        null,
        endless);
  }

  private boolean runsAway(double[][] ranges, double horizon) {
    return Work.attempt(SECONDS_A_PATH, () -> path(started(ranges, 0.9, 0.9), horizon))
        .map(path -> path[0][POINTS - 1] > ranges[0][1] || path[1][POINTS - 1] > ranges[1][1])
        .orElse(true);
  }

  private static List<FixedPoint> equilibria(VectorField field) {
    Balance balance = new Balance(List.of(field));
    return balance.find(field).stream().map(point -> balance.classify(field, point)).toList();
  }

  /** The equilibrium of a fluid that lies nearest a state, as the state that its equations have. */
  public static Optional<double[]> nearestEquilibrium(VectorField field, double[] state) {
    if (field.model().nodes() > Balance.MAX_NODES
        || IntStream.range(0, state.length).noneMatch(field::rests)) {
      return Optional.empty();
    }
    Balance balance = new Balance(List.of(field));
    double[] near =
        balance.point(
            DoubleStream.of(state).map(value -> Double.isFinite(value) ? value : 0).toArray());
    return balance.find(field).stream()
        .min(Comparator.comparingDouble(point -> Balance.distance(point, near)))
        .map(point -> balance.state(field, point));
  }

  private Portrait.Loop loop(Orbit orbit) {
    double[] second = delay > 0 ? orbit.earlier(axes[1], delay) : orbit.curves()[axes[1]];
    return new Portrait.Loop(orbit.cycle(), new double[][] {orbit.curves()[axes[0]], second});
  }

  private double[][] path(Compiled start, double horizon) {
    double[] times = Problem.grid(horizon, POINTS);
    double[][] curves = Orbit.curves(start, method, times);
    double[] second = curves[axes[1]];
    return new double[][] {
      curves[axes[0]],
      DoubleStream.of(times).map(time -> Orbit.at(times, second, time - delay)).toArray()
    };
  }

  private double[] range(List<double[][]> curves, int axis) {
    DoubleSummaryStatistics seen =
        curves.stream()
            .flatMapToDouble(own -> DoubleStream.of(own[axis]))
            .filter(Double::isFinite)
            .summaryStatistics();
    double least = Math.min(0, 1.1 * seen.getMin());
    return new double[] {
      least, seen.getMax() > least ? Math.max(0, 1.1 * seen.getMax()) : least + 1
    };
  }

  /** The network that starts at these fractions of the two ranges. */
  private Compiled started(double[][] ranges, double x, double y) {
    Model model = frozen.model();
    IntToDoubleFunction value =
        node -> {
          int axis = node == axes[0] ? 0 : 1;
          return ranges[axis][0] + (axis == 0 ? x : y) * (ranges[axis][1] - ranges[axis][0]);
        };
    // A closed network keeps its customers, and a group's limit holds them in a line of its own.
    IntPredicate moved = node -> node == axes[0] || node == axes[1];
    boolean free = Steady.fed(frozen) && !frozen.holds();
    return new Compiled(
        model
            .startingAt(
                i ->
                    free && moved.test(i)
                        ? Math.max(
                            0,
                            Math.min(
                                model.queue(i).capacity(),
                                value.applyAsDouble(i) - model.queue(i).floor()))
                        : model.queue(i).initial())
            .withVariablesAt(
                v ->
                    moved.test(model.size() + v)
                        ? value.applyAsDouble(model.size() + v)
                        : model.variables().get(v).initial().value()));
  }
}
