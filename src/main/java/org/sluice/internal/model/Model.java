package org.sluice.internal.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntToDoubleFunction;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.expression.Expression;
import org.sluice.internal.expression.Unit;
import org.sluice.internal.util.Ints;

/**
 * A whole network.
 *
 * @param timeUnit empty if the model gives none
 * @param clock null if time 0 has no name
 * @param until NaN if the model gives none
 */
public record Model(
    String name,
    String description,
    String timeUnit,
    @Nullable Clock clock,
    Fidelity fidelity,
    double until,
    boolean startsSteady,
    Map<String, Double> parameters,
    List<Queue> queues,
    List<Signal> signals,
    List<Dispatcher> dispatchers,
    List<Group> groups,
    List<Transition> transitions,
    List<Journey> journeys,
    Loops loops,
    @Nullable Predictor predictor,
    ReaderNotes notes) {
  /** Marks a frozen value that had no formula, so that a service which has stopped is no stock. */
  private static final Expression FROM_A_TABLE = new Expression.Name("table");

  public List<String> warnings() {
    return notes.warnings();
  }

  /** Null if the model gives none. */
  public @Nullable Unit unit() {
    return Unit.named(timeUnit);
  }

  /** Whether it has a target, a journey or a client, and so asks how long customers wait. */
  public boolean asksWaits() {
    return !journeys.isEmpty()
        || !clients().isEmpty()
        || queues.stream().anyMatch(queue -> queue.target() != null);
  }

  public int size() {
    return queues.size();
  }

  public Queue queue(int index) {
    return queues.get(index);
  }

  public List<String> names(int[] indices) {
    return IntStream.of(indices).mapToObj(this::node).toList();
  }

  public double[] initial() {
    double[] lengths = new double[size()];
    Arrays.setAll(lengths, i -> queue(i).initial());
    return lengths;
  }

  public Model startingAt(IntToDoubleFunction length) {
    return with(
        IntStream.range(0, size())
            .mapToObj(i -> queue(i).edit().initial(Quantity.of(length.applyAsDouble(i))).build())
            .toList(),
        groups);
  }

  /** The model without its {@code start: steady}. */
  public Model unwarmed() {
    Copy copy = new Copy();
    copy.steadyStart = false;
    return copy.build();
  }

  /** The parts of a changed copy, which are this model's until they are set. */
  private final class Copy {
    boolean steadyStart = startsSteady;
    List<Queue> queues = Model.this.queues;
    List<Signal> signals = Model.this.signals;
    List<Dispatcher> dispatchers = Model.this.dispatchers;
    List<Group> groups = Model.this.groups;
    List<Transition> transitions = Model.this.transitions;
    List<Journey> journeys = Model.this.journeys;
    Loops loops = Model.this.loops;

    Model build() {
      return new Model(
          name,
          description,
          timeUnit,
          clock,
          fidelity,
          until,
          steadyStart,
          parameters,
          queues,
          signals,
          dispatchers,
          groups,
          transitions,
          journeys,
          loops,
          predictor,
          notes);
    }
  }

  public Model with(List<Queue> newQueues, List<Group> newGroups) {
    Copy copy = new Copy();
    copy.queues = newQueues;
    copy.groups = newGroups;
    return copy.build();
  }

  /** One queue by itself, which must route nobody on. */
  public Model only(Queue queue) {
    Copy copy = new Copy();
    copy.signals = List.of();
    copy.dispatchers = List.of();
    copy.transitions = List.of();
    copy.journeys = List.of();
    copy.loops = Loops.NONE;
    return copy.build().with(List.of(queue), List.of());
  }

  public Model withoutJourneys() {
    Copy copy = new Copy();
    copy.journeys = List.of();
    return copy.build();
  }

  /** Every schedule that changes with time. */
  public List<Schedule> schedules() {
    return collect(Schedule::timed);
  }

  private List<Schedule> collect(Predicate<Schedule> wanted) {
    Set<Schedule> found = new LinkedHashSet<>();
    withSchedules(
        schedule -> {
          if (wanted.test(schedule)) {
            found.add(schedule);
          }
          return schedule;
        },
        dispatcher -> dispatcher);
    return List.copyOf(found);
  }

  /**
   * The counts of servers that are not constant, and the turns that decide where a routing leads.
   */
  public List<Schedule> counts() {
    List<Schedule> counts = new ArrayList<>();
    queues.forEach(queue -> counts.add(queue.servers()));
    groups.stream().filter(Group::staffed).map(Group::count).forEach(counts::add);
    for (int d = 0; d < dispatchers.size(); d++) {
      List<Steps> turns = dispatchers.get(d).turnEnds();
      if (!turns.isEmpty() && (!dispatchers.get(d).poisson() || routedTo(d))) {
        counts.addAll(turns);
      }
    }
    transitions.forEach(transition -> counts.add(transition.servers()));
    return counts.stream().filter(Schedule::varies).toList();
  }

  /** The model with the rates that are in force up to {@code time}, or from it if it is 0. */
  public Model frozenAt(double time) {
    double within = Timeline.justBefore(time);
    return withSchedules(
        schedule ->
            schedule instanceof Rule rule
                ? rule.frozenAt(time, within)
                : fixed(schedule, own -> own.at(time, within)),
        Dispatcher::averaged);
  }

  /** The model with each schedule fixed at some value. */
  public Model holding(ToDoubleFunction<Schedule> value) {
    return withSchedules(schedule -> fixed(schedule, value), Dispatcher::averaged);
  }

  private static Schedule fixed(Schedule schedule, ToDoubleFunction<Schedule> value) {
    return schedule.varies() && !schedule.reads()
        ? new Constant(value.applyAsDouble(schedule), schedule.formula().orElse(FROM_A_TABLE))
        : schedule;
  }

  /** The model with each rule tied to one changing state, and these clients. */
  public Model reading(Gauges state, List<Client> clients) {
    return withSchedules(
        schedule -> schedule.reads() ? new Live(schedule, state) : schedule,
        dispatcher -> dispatcher,
        new Loops(clients, variables()));
  }

  public Model with(List<Client> clients) {
    return withSchedules(
        schedule -> schedule, dispatcher -> dispatcher, new Loops(clients, variables()));
  }

  /** The model with its rules at typical readings, for sizing up a run. */
  public Model nominal() {
    return reading(
        Gauges.NOMINAL,
        clients().stream().map(client -> client.with(client.arrivals().nominal())).toList());
  }

  /** Everything that reads the state, the variables' own rules included. */
  public List<Rule> rules() {
    return collect(Rule.class::isInstance).stream().map(Rule.class::cast).toList();
  }

  /** The readings that rules take of the past, each once. */
  public List<Gauge> lagged() {
    return rules().stream()
        .flatMap(rule -> rule.gauges().stream())
        .filter(Gauge::lagged)
        .distinct()
        .toList();
  }

  /** The model with each rounding in its rules replaced by its mean slope. */
  public Model unrounded() {
    return withSchedules(
        schedule -> schedule instanceof Rule rule ? rule.unrounded() : schedule, own -> own);
  }

  /** The model with these initial values of its variables. */
  public Model withVariablesAt(IntToDoubleFunction value) {
    List<Variable> moved =
        IntStream.range(0, variables().size())
            .mapToObj(v -> variables().get(v).startingAt(value.applyAsDouble(v)))
            .toList();
    Copy copy = new Copy();
    copy.loops = new Loops(clients(), moved);
    return copy.build();
  }

  /** Whether any rule reads this variable, other than its own. */
  public boolean reads(int variable) {
    return rules().stream()
        .filter(rule -> !rule.equals(variables().get(variable).rule()))
        .flatMap(rule -> rule.gauges().stream())
        .anyMatch(gauge -> !gauge.ofQueue() && gauge.index() == variable);
  }

  public List<Client> clients() {
    return loops.clients();
  }

  public List<Variable> variables() {
    return loops.variables();
  }

  /** The journeys, and then each client's requests as one. */
  public List<Journey> followed() {
    List<Journey> all = new ArrayList<>(journeys);
    for (Client client : clients()) {
      int first = behind(client.to()).findFirst().orElse(0);
      all.add(new Journey(client.name(), first, Quantity.of(Double.NaN)));
    }
    return all;
  }

  /** How many queues and variables there are, which in this order make up the fluid's state. */
  public int nodes() {
    return size() + variables().size();
  }

  public String node(int index) {
    return index < size() ? queue(index).name() : variables().get(index - size()).name();
  }

  private Model withSchedules(UnaryOperator<Schedule> change, UnaryOperator<Dispatcher> also) {
    return withSchedules(change, also, loops.withSchedules(change));
  }

  private Model withSchedules(
      UnaryOperator<Schedule> change, UnaryOperator<Dispatcher> also, Loops changedLoops) {
    Copy copy = new Copy();
    copy.steadyStart = false;
    copy.queues = mapped(queues, queue -> queue.withSchedules(change));
    copy.signals = mapped(signals, signal -> signal.withSchedules(change));
    copy.dispatchers = mapped(dispatchers, own -> also.apply(own.withSchedules(change)));
    copy.groups = mapped(groups, group -> group.withSchedules(change));
    copy.transitions = mapped(transitions, transition -> transition.withSchedules(change));
    copy.loops = changedLoops;
    return copy.build();
  }

  private static <T> List<T> mapped(List<T> parts, UnaryOperator<T> change) {
    return parts.isEmpty() ? parts : parts.stream().map(change).toList();
  }

  /** The routings by which customers leave a queue. */
  public Stream<Routing> routings() {
    return Stream.concat(
        queues.stream().flatMap(Queue::routings), signals.stream().map(Signal::move));
  }

  /** Whether any routing, fork or client names this dispatcher. */
  public boolean routedTo(int dispatcher) {
    return clients().stream().anyMatch(client -> client.to() == size() + dispatcher)
        || IntStream.concat(
                routings().flatMapToInt(routing -> IntStream.of(routing.targets())),
                queues.stream().flatMapToInt(queue -> IntStream.of(queue.branches())))
            .anyMatch(target -> target == size() + dispatcher);
  }

  /** The queues that a target of a routing stands for: itself, or those of a dispatcher. */
  public IntStream behind(int target) {
    return target < size()
        ? IntStream.of(target)
        : IntStream.of(dispatchers.get(target - size()).rule().queues());
  }

  /**
   * The routing with each dispatcher replaced by its fractions; an even split for one that
   * observes.
   */
  public Routing spread(Routing routing) {
    if (IntStream.of(routing.targets()).allMatch(target -> target < size())) {
      return routing;
    }
    Ints targets = new Ints();
    List<Quantity> weights = new ArrayList<>();
    for (int k = 0; k < routing.size(); k++) {
      int target = routing.targets()[k];
      for (int queue : behind(target).toArray()) {
        double fraction = target < size() ? 1 : dispatchers.get(target - size()).fraction(queue);
        targets.add(queue);
        weights.add(Quantity.of(routing.probabilities()[k] * fraction));
      }
    }
    return new Routing(targets.toArray(), Weights.of(weights));
  }
}
