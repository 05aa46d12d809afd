package org.sluice.internal.study.bounds;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sluice.internal.equations.Compiled;
import org.sluice.internal.equations.Term;
import org.sluice.internal.equations.TermTable;
import org.sluice.internal.expression.Algebra;
import org.sluice.internal.expression.Expression;
import org.sluice.internal.expression.Polynomial;
import org.sluice.internal.model.Gauge;
import org.sluice.internal.model.Model;
import org.sluice.internal.model.Quantity;
import org.sluice.internal.model.Queue;
import org.sluice.internal.model.Schedule;
import org.sluice.internal.model.Timeline;
import org.sluice.internal.model.Variable;
import org.sluice.internal.outcome.Failure;
import org.sluice.internal.process.Move;
import org.sluice.internal.structure.DynamicsFault;
import org.sluice.internal.study.ParametricModel;
import org.sluice.internal.study.symbolic.DriftTerms;
import org.sluice.internal.study.symbolic.Symbol;

/**
 * The drift of a model in which some parameters are only known to lie in ranges, in the form that
 * an {@link Embedding} bounds.
 */
final class UncertainDrift {
  /** Kernels are checked to be monotone at this many lengths at most. */
  private static final int LONGEST = 200_000;

  /** A coefficient, by its number, times the expected change of one of the queue's own slots. */
  record Part(int coefficient, double number, int slot) {}

  /** The parts of a drift that are multiplied by the same weights of other queues. */
  record Group(int[] others, Part[] parts) {}

  final Compiled compiled;

  /** Only its closures are read, so its rules may be nominal: the coefficients bound them. */
  final TermTable table;

  final UncertainTables tables;
  final List<Coefficient> coefficients = new ArrayList<>();

  /** For each queue. */
  final Group[][] rows;

  /** For each variable, its rate; and for each queue and variable, its initial value. */
  final Coefficient[] rules;

  final Coefficient[] initial;

  private final List<String> names;
  private final List<String> ranged;
  private final Map<String, Expression> derived;
  private final DriftTerms terms;
  private final Map<Expression, Integer> numbers = new HashMap<>();

  /**
   * {@code inside} has values from within the ranges, at which no rate that could be above 0 is 0.
   */
  UncertainDrift(ParametricModel inside, List<String> ranged, Box box, double until) {
    compiled = inside.compile();
    Model model = compiled.model();
    table = compiled.nominal().fluidTerms();
    this.ranged = ranged;
    names = List.copyOf(model.parameters().keySet());
    derived = inside.source().derived(inside.settings());
    model.rules().stream()
        .filter(
            rule -> rule.expression().discrete() || rule.gauges().stream().anyMatch(Gauge::staffed))
        .findFirst()
        .ifPresent(
            rule -> {
              throw new Failure(new DynamicsFault.UnboundedRule(rule.place()));
            });
    terms = new DriftTerms(compiled, gauge -> Algebra.ZERO);
    List<Map<DriftTerms.Product, Polynomial>> written = terms.rows();
    tables = new UncertainTables(terms.tables(), inside, ranged, box, until);
    rows = written.stream().map(row -> groups(row, until)).toArray(Group[][]::new);
    rules =
        model.variables().stream()
            .map(variable -> Coefficient.of(filled(terms.of(variable.rule()))))
            .toArray(Coefficient[]::new);
    initial =
        Stream.concat(
                model.queues().stream()
                    .map(
                        queue ->
                            queue.floor() == 0
                                ? requireNonNull(queue.quantities().get("initial"))
                                : Quantity.of(queue.initial())),
                model.variables().stream().map(Variable::initial))
            .map(value -> Coefficient.of(filled(terms.symbols(value.formula()))))
            .toArray(Coefficient[]::new);
  }

  /** With only the ranged parameters left, numbered as the ranges are. */
  private Expression filled(Expression formula) {
    return Algebra.withComparisons(
        Algebra.substitute(
            formula,
            name -> {
              Symbol symbol = Symbol.parse(name.name());
              if (symbol.kind() != Symbol.Kind.PARAMETER) {
                return symbol.kind() == Symbol.Kind.TABLE ? tables.blend(symbol.index()) : name;
              }
              String parameter = names.get(symbol.index());
              Expression definition = derived.get(parameter);
              if (ranged.contains(parameter)) {
                return Symbol.of(Symbol.Kind.PARAMETER, ranged.indexOf(parameter));
              }
              return definition == null
                  ? Algebra.of(ParametricModel.value(compiled.model(), parameter))
                  : filled(terms.symbols(definition));
            }),
        Coefficient.WITHIN);
  }

  private Group[] groups(Map<DriftTerms.Product, Polynomial> row, double until) {

    Map<Set<Term.Slot>, List<Part>> parts = new LinkedHashMap<>();
    row.forEach(
        (product, rate) ->
            rate.terms()
                .forEach(
                    (factors, number) -> {
                      int coefficient =
                          numbers.computeIfAbsent(
                              filled(Polynomial.size(factors, 1)),
                              formula -> {
                                coefficients.add(Coefficient.of(formula));
                                return coefficients.size() - 1;
                              });
                      parts
                          .computeIfAbsent(
                              new LinkedHashSet<>(product.others()), others -> new ArrayList<>())
                          .add(
                              new Part(
                                  coefficient,
                                  number,
                                  table.slot(product.own().queue(), product.own().kernel())));
                    }));
    parts.keySet().stream().flatMap(Set::stream).forEach(slot -> requireMonotone(slot, until));
    return parts.entrySet().stream()
        .map(
            group ->
                new Group(
                    group.getKey().stream()
                        .mapToInt(slot -> table.slot(slot.queue(), slot.kernel()))
                        .toArray(),
                    group.getValue().toArray(Part[]::new)))
        .toArray(Group[]::new);
  }

  /**
   * A longer mean makes the distribution stochastically larger, so a monotone weight has its
   * extremes at the ends.
   */
  private void requireMonotone(Term.Slot slot, double until) {
    Queue queue = compiled.model().queue(slot.queue());
    double[] bounds =
        Timeline.bounds(
            Stream.concat(Stream.of(queue.servers()), slot.kernel().limits().stream())
                .filter(Schedule::varies)
                .toList(),
            until);
    for (int k = 1; k < bounds.length; k++) {
      double within = (bounds[k - 1] + bounds[k]) / 2;
      int last =
          Math.min(
              Math.min(queue.capacity(), LONGEST), slot.kernel().affineFrom(queue, within) + 1);
      DoubleSummaryStatistics steps =
          IntStream.range(0, last)
              .mapToDouble(
                  n -> slot.kernel().weight(n + 1, within) - slot.kernel().weight(n, within))
              .summaryStatistics();
      if (steps.getMin() < -1e-12 && steps.getMax() > 1e-12) {
        throw new Failure(new DynamicsFault.UnknownSign(queue.name()));
      }
    }
  }

  /**
   * Everything about a model that no formula here carries, and that the ranges must therefore leave
   * alone.
   */
  static List<Object> shape(Model model, double until) {
    List<Object> shape = new ArrayList<>();
    for (Queue queue : model.queues()) {
      shape.addAll(
          List.of(
              queue.capacity(),
              queue.floor(),
              queue.floor() == 0 ? 0 : queue.initial(),
              queue.abandon(),
              queue.smoothing(),
              sampled(queue.servers(), until)));
      // Where skipping can go round in a loop, its sum is known only as numbers.
      if (queue.skips()
          && IntStream.of(queue.next().targets())
              .flatMap(model::behind)
              .anyMatch(next -> model.queue(next).skips())) {
        shape.add(Arrays.toString(queue.next().probabilities()));
      }
      shape.add(queue.abandon() > 0 ? sampled(queue.service(), until) : 0);
      shape.add(
          IntStream.rangeClosed(1, Math.min(queue.capacity(), queue.speed().flatFrom() + 1))
              .mapToObj(queue.speed()::at)
              .toList());
      shape.add(
          IntStream.rangeClosed(0, queue.balk().flatFrom()).mapToObj(queue.balk()::at).toList());
      Stream.of(queue.serviceTime(), queue.interarrivalTime())
          .forEach(
              distribution ->
                  shape.add(
                      distribution == null
                          ? 0
                          : List.of(distribution.mean(), distribution.variability())));
    }
    model.signals().forEach(signal -> shape.add(signal.effect()));
    model
        .transitions()
        .forEach(
            transition -> {
              shape.add(sampled(transition.servers(), until));
              Stream.concat(
                      Stream.of(transition.take()),
                      transition.outcomes().stream()
                          .flatMap(
                              outcome ->
                                  Stream.of(outcome.force(), outcome.put(), outcome.otherwise())))
                  .forEach(bag -> shape.add(Move.counts(bag)));
            });
    model.variables().forEach(variable -> shape.add(List.of(variable.least(), variable.most())));
    model.dispatchers().stream()
        .flatMap(dispatcher -> dispatcher.turnEnds().stream())
        .forEach(table -> shape.add(sampled(table, until)));
    return shape;
  }

  private static List<Double> sampled(Schedule schedule, double until) {
    double[] bounds = Timeline.bounds(List.of(schedule), until);
    return IntStream.range(1, bounds.length)
        .boxed()
        .flatMap(k -> Stream.of(bounds[k], schedule.nominal().at((bounds[k - 1] + bounds[k]) / 2)))
        .toList();
  }
}
