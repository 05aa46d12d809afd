package org.sluice.internal.study.symbolic;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.equations.Branch;
import org.sluice.internal.equations.Compiled;
import org.sluice.internal.equations.Gate;
import org.sluice.internal.equations.ParametricTable;
import org.sluice.internal.equations.Term;
import org.sluice.internal.expression.Algebra;
import org.sluice.internal.expression.Expression;
import org.sluice.internal.expression.Polynomial;
import org.sluice.internal.longrun.Depth;
import org.sluice.internal.longrun.Horizon;
import org.sluice.internal.longrun.Probe;
import org.sluice.internal.longrun.SteadyStart;
import org.sluice.internal.model.Batch;
import org.sluice.internal.model.Client;
import org.sluice.internal.model.Feature;
import org.sluice.internal.model.Model;
import org.sluice.internal.model.Schedule;
import org.sluice.internal.model.Steps;
import org.sluice.internal.model.Timeline;
import org.sluice.internal.model.Variable;
import org.sluice.internal.outcome.Failure;
import org.sluice.internal.plan.Request;
import org.sluice.internal.problem.MethodId;
import org.sluice.internal.problem.Problem;
import org.sluice.internal.problem.Starts;
import org.sluice.internal.process.Features;
import org.sluice.internal.process.Support;
import org.sluice.internal.structure.DynamicsFault;
import org.sluice.internal.study.ParametricModel;

/**
 * The fluid or the moment equations, in {@link Symbol symbols}.
 *
 * @param parameters each as a number, or as a formula in those that it depends on
 * @param busy by queue, the probability that a single server is busy
 * @param distributions by queue, for those whose averages have no closed form
 * @param drifts of the queues, and then of the variables
 * @param jumps the events, for the moment equations; the queues then have no drifts
 * @param initial as users see it
 */
public record Equations(
    Model model,
    MethodId method,
    List<Expression> parameters,
    List<Steps> tables,
    Map<Integer, Expression> busy,
    Map<Integer, LengthDistribution> distributions,
    List<Average> averages,
    List<Polynomial> drifts,
    List<Auxiliary> auxiliaries,
    List<Sample> samples,
    List<Jump> jumps,
    double[] initial,
    double until) {

  private static final Support OF_MOMENTS =
      DriftTerms.SUPPORT.and(Feature.LAG, Feature.STATE_SERVERS);

  /** A queue that is busy or not needs one server, and nothing that its length would scale. */
  private static final Support OF_FLUID =
      OF_MOMENTS
          .and(Feature.DEADLINE, Feature.CLIENTS, Feature.DETERMINISTIC_FLUID)
          .andNever(
              Feature.DETERMINISTIC_FLUID,
              Feature.SERVERS,
              Feature.CAPACITY,
              Feature.ABANDON,
              Feature.SPEED,
              Feature.CONSTANT_SPEED,
              Feature.SIGNALS,
              Feature.TAKEN,
              Feature.FORCED,
              Feature.STATE_SERVERS);

  private static final int MAX_NODES = 2000;

  /** The largest batch that is written out. */
  private static final int MAX_TAKEN = 100;

  /**
   * The distribution of a length: {@code P(n) / P(n - 1) = z joining(n) / leaving(n)}, with the z
   * that gives this mean.
   *
   * @param capacity null if there is none
   */
  public record LengthDistribution(
      Expression mean, Expression leaving, Expression joining, @Nullable Expression capacity) {}

  /** The expectation of a function of one queue's length. */
  public record Average(int queue, Expression function) {}

  /** A sampled variable, which takes this value a delay after each multiple of an interval. */
  public record Sample(int node, Expression value, Expression every, Expression delay) {}

  /** An event's rate, and what it adds to each queue's length. */
  public record Jump(Polynomial rate, Map<Integer, Expression> changes) {}

  private static void require(Compiled compiled, MethodId method) {
    Model model = compiled.model();
    List<Features.Use> refused =
        new ArrayList<>(
            method == MethodId.FLUID
                ? DriftTerms.refusals(compiled, OF_FLUID)
                : OF_MOMENTS.refusals(compiled.features()));
    if (model.signals().stream()
        .anyMatch(
            signal ->
                signal.effect() instanceof Batch batch
                    && Collections.max(batch.sizes()) > MAX_TAKEN)) {
      refused.add(compiled.features().first(Feature.BATCH));
    }
    List<String> clients =
        model.clients().stream()
            .filter(own -> method == MethodId.FLUID && !Memories.written(model, own))
            .map(Client::name)
            .toList();
    DynamicsFault.Unsupported.require(
        DynamicsFault.Study.EQUATIONS, compiled, refused, clients, MAX_NODES);
  }

  /** The sum of a row's products, each times what {@code own} makes of its own slot. */
  private static Polynomial sum(
      Map<DriftTerms.Product, Polynomial> row,
      Expectations expected,
      Function<Term.Slot, Polynomial> own) {
    return Polynomial.sum(
        row.entrySet().stream()
            .filter(term -> !term.getValue().terms().isEmpty())
            .map(
                term ->
                    term.getKey().others().stream()
                        .map(expected::weight)
                        .reduce(term.getValue(), Polynomial::times)
                        .times(own.apply(term.getKey().own())))
            .toList());
  }

  private static List<Polynomial> drifts(
      Model model, Expectations expected, Memories memories, List<Client> retrying) {
    DriftTerms terms = expected.terms();
    int[] timed =
        IntStream.range(0, model.size()).filter(i -> model.queue(i).hasDeadline()).toArray();
    for (int i : timed) {
      terms.given.put(Gate.of(Gate.Kind.BY_LENGTH, i), Algebra.ZERO);
      terms.given.put(Gate.of(Gate.Kind.LATE, i), memories.late(i));
      terms.given.put(Gate.of(Gate.Kind.ON_TIME, i), Algebra.minus(Algebra.ONE, memories.late(i)));
    }
    for (int i = 0; i < model.size(); i++) {
      if (model.queue(i).sharp()) {
        terms.given.put(Gate.of(Gate.Kind.SERVING, i), expected.busy(i));
      }
    }
    retrying.forEach(own -> terms.given.put(new Term.Timed(own.arrivals()), memories.retries(own)));
    List<Map<DriftTerms.Product, Polynomial>> rows = terms.rows();
    IntFunction<Expression> served =
        i ->
            sum(
                    rows.get(i),
                    expected,
                    slot ->
                        slot.kernel().counts().served() == 0
                            ? Polynomial.ZERO
                            : expected.weight(slot))
                .expression();
    List<Polynomial> drifts =
        rows.stream().map(row -> sum(row, expected, expected::change)).toList();
    IntStream.of(timed).forEach(i -> memories.addDeadline(i, served.apply(i)));
    for (Client client : model.clients()) {
      // The arrivals are the drift plus the departures.
      Polynomial twice = Polynomial.of(served.apply(client.to())).times(2);
      memories.addClient(client, drifts.get(client.to()).plus(twice).expression());
    }
    return drifts;
  }

  /** Events that make the same change are listed together. */
  private static List<Jump> jumps(Compiled compiled, Expectations expected) {
    Map<Map<Integer, Expression>, Polynomial> rates = new LinkedHashMap<>();
    for (Branch branch : ParametricTable.branches(compiled)) {
      Polynomial rate =
          Stream.concat(
                  requireNonNull(branch.written()).stream()
                      .map(expected.terms()::symbols)
                      .map(Polynomial::of),
                  Stream.of(branch.inputs()).map(expected.terms()::of))
              .reduce(Polynomial.ONE, Polynomial::times);
      Map<Integer, Expression> changes = new TreeMap<>();
      for (int k = 0; k < branch.queues().length; k++) {
        Term.Slot slot = new Term.Slot(branch.queues()[k], branch.kernels()[k]);
        rate = rate.times(expected.weight(slot));
        changes.put(slot.queue(), expected.jump(slot));
      }
      changes.values().removeIf(Algebra.ZERO::equals);
      rates.merge(changes, rate, Polynomial::plus);
    }
    rates.remove(Map.of());
    return rates.entrySet().stream().map(own -> new Jump(own.getValue(), own.getKey())).toList();
  }

  public static Equations of(
      ParametricModel parametric, Compiled compiled, Request request, boolean runnable) {
    MethodId method = DynamicsFault.Study.EQUATIONS.method(request.methods());
    boolean random = method == MethodId.MOMENTS;
    if (random && runnable) {
      throw new Failure(DynamicsFault.Request.NO_PYTHON_OF_MOMENTS);
    }
    require(compiled, method);
    Model model = compiled.model();
    // Each client's retries come in as the requests of another, at a rate that only stands for
    // them.
    List<Client> retrying =
        model.clients().stream()
            .map(
                own ->
                    own.with(
                        new Steps(
                            new double[] {0, 1}, new double[] {1, 2}, Double.POSITIVE_INFINITY)))
            .toList();
    Expectations expected =
        new Expectations(
            retrying.isEmpty()
                ? compiled
                : new Compiled(
                    model.with(
                        Stream.concat(model.clients().stream(), retrying.stream()).toList())),
            random);
    DriftTerms terms = expected.terms();
    Memories memories = new Memories(model, expected);
    List<Jump> jumps = random ? jumps(compiled, expected) : List.of();
    List<Polynomial> drifts =
        new ArrayList<>(
            random
                ? Collections.nCopies(model.size(), Polynomial.ZERO)
                : drifts(model, expected, memories, retrying));
    List<Sample> samples = new ArrayList<>();
    for (Variable variable : model.variables()) {
      Expression rule = terms.of(variable.rule());
      if (variable.sampled()) {
        samples.add(
            new Sample(
                drifts.size(),
                rule,
                terms.symbols(variable.interval().formula()),
                terms.symbols(variable.lag().formula())));
      }
      drifts.add(variable.sampled() ? Polynomial.ZERO : Polynomial.whole(rule));
    }
    Problem.Start start = SteadyStart.of(compiled, Depth.FLUID, new ArrayList<>());
    double given = request.end(model);
    double until = Double.isNaN(given) ? Horizon.pick(compiled, start) : given;
    Map<String, Expression> derived = parametric.source().derived(parametric.settings());
    List<Expression> parameters =
        model.parameters().entrySet().stream()
            .map(
                own ->
                    terms.symbols(derived.getOrDefault(own.getKey(), Algebra.of(own.getValue()))))
            .toList();
    double[] lengths =
        IntStream.range(0, model.size())
            .mapToDouble(
                i ->
                    model.queue(i).floor()
                        + (start == null || compiled.counts(i)
                            ? model.queue(i).initial()
                            : start.fluid()[i]))
            .toArray();
    double[] values =
        Starts.variables(Probe.problem(compiled, new double[] {0, until}, 1).startingAt(start));
    return new Equations(
        model,
        method,
        parameters,
        terms.tables().stream().map(table -> stepsOf(table, until)).toList(),
        expected.busy,
        expected.distributions,
        List.copyOf(expected.averages.keySet()),
        drifts,
        memories.all,
        samples,
        jumps,
        DoubleStream.concat(DoubleStream.of(lengths), DoubleStream.of(values)).toArray(),
        until);
  }

  private static Steps stepsOf(Schedule table, double until) {
    if (table instanceof Steps steps) {
      return steps;
    }
    double[] bounds = Timeline.bounds(List.of(table), until);
    return new Steps(
        Arrays.copyOf(bounds, bounds.length - 1),
        IntStream.range(1, bounds.length)
            .mapToDouble(k -> table.at((bounds[k - 1] + bounds[k]) / 2))
            .toArray(),
        Double.POSITIVE_INFINITY);
  }

  /** The parameters, each after those that it depends on. */
  public int[] parametersInOrder() {
    Set<Integer> order = new LinkedHashSet<>();
    IntStream.range(0, parameters.size()).forEach(parameter -> visit(parameter, order));
    return order.stream().mapToInt(Integer::intValue).toArray();
  }

  private void visit(int parameter, Set<Integer> order) {
    if (!order.contains(parameter)) {
      parameters.get(parameter).names().forEach(name -> visit(Symbol.parse(name).index(), order));
      order.add(parameter);
    }
  }
}
