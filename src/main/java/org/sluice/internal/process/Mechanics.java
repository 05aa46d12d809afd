package org.sluice.internal.process;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.sluice.internal.model.Bag;
import org.sluice.internal.model.Constant;
import org.sluice.internal.model.Dispatcher;
import org.sluice.internal.model.Group;
import org.sluice.internal.model.Model;
import org.sluice.internal.model.Queue;
import org.sluice.internal.model.Routing;
import org.sluice.internal.model.Schedule;
import org.sluice.internal.model.Signal;
import org.sluice.internal.model.Steps;
import org.sluice.internal.model.Transition;
import org.sluice.internal.util.Buckets;
import org.sluice.internal.util.Doubles;
import org.sluice.internal.util.Ints;

/** Turns a model into clocks and actions, on demand, and answers what they ask of a state. */
public final class Mechanics {
  private static final double ROUNDING = 1e-12;
  private static final int[] NONE = new int[0];

  private final Model model;
  private final Buckets signalsBySource;
  private final Map<Integer, int[]> groupsByQueue = new HashMap<>();

  public Mechanics(Model model) {
    this.model = model;
    Ints sources = new Ints();
    model.signals().forEach(signal -> sources.add(signal.from() + 1));
    signalsBySource = Buckets.of(sources, model.size() + 1);
    for (int g = 0; g < model.groups().size(); g++) {
      for (int member : model.groups().get(g).members()) {
        groupsByQueue.merge(
            member,
            new int[] {g},
            (a, b) -> IntStream.concat(IntStream.of(a), IntStream.of(b)).toArray());
      }
    }
  }

  public Model model() {
    return model;
  }

  public int[] groupsOf(int queue) {
    return groupsByQueue.isEmpty() ? NONE : groupsByQueue.getOrDefault(queue, NONE);
  }

  /** The groups that any of these queues is in. */
  public List<Group> groupsAmong(int[] queues) {
    return IntStream.of(queues)
        .flatMap(queue -> IntStream.of(groupsOf(queue)))
        .distinct()
        .mapToObj(model.groups()::get)
        .toList();
  }

  public List<Clock> clocks() {
    List<Clock> clocks = new ArrayList<>();
    forEachClock(clocks::add);
    return clocks;
  }

  /** Visits every clock that can ring, without holding them all. */
  public void forEachClock(Consumer<Clock> visitor) {
    Consumer<Clock> live =
        clock -> {
          if (!clock.rate().is(0)) {
            visitor.accept(clock);
          }
        };
    for (int i = 0; i < model.size(); i++) {
      Queue queue = model.queue(i);
      live.accept(new Clock(Clock.Kind.OUTSIDE, i, queue.arrivals(), new Action.Join(i)));
      Action served =
          queue.hasDeadline() ? new Action.Judge(i, onward(i), route(queue.late())) : onward(i);
      live.accept(new Clock(Clock.Kind.SERVICE, i, queue.service(), served));
      if (queue.abandon() > 0) {
        live.accept(
            new Clock(
                Clock.Kind.ABANDONMENT,
                i,
                new Constant(queue.abandon()),
                route(queue.onAbandon())));
      }
    }
    for (int k = 0; k < signalsBySource.start()[1]; k++) {
      Signal signal = model.signals().get(signalsBySource.items()[k]);
      live.accept(new Clock(Clock.Kind.OUTSIDE, -1, signal.rate(), send(signal)));
    }
    for (int d = 0; d < model.dispatchers().size(); d++) {
      Dispatcher dispatcher = model.dispatchers().get(d);
      if (dispatcher.rule() instanceof Dispatcher.Polling polling) {
        Routing turns = polling.turns();
        double start = 0;
        for (int k = 0; k < turns.size(); k++) {
          double end = start + turns.probabilities()[k];
          Steps turn =
              new Steps(
                  k + 1 < turns.size() ? new double[] {start, end} : new double[] {start},
                  new double[] {1, 0},
                  turns.total());
          Schedule rate =
              polling.averaged()
                  ? new Constant(dispatcher.arrivals().at(0) * dispatcher.share(turns.targets()[k]))
                  : new Polled(dispatcher.arrivals(), turn);
          live.accept(new Clock(Clock.Kind.OUTSIDE, -1, rate, new Action.Join(turns.targets()[k])));
          start = end;
        }
        continue;
      }
      live.accept(
          new Clock(
              Clock.Kind.OUTSIDE,
              -1,
              dispatcher.arrivals(),
              dispatcher.rule() instanceof Dispatcher.Split split
                  ? route(split.routing())
                  : new Action.Dispatch(d)));
    }
    for (int t = 0; t < model.transitions().size(); t++) {
      Transition transition = model.transitions().get(t);
      live.accept(
          new Clock(
              Clock.Kind.FIRING,
              t,
              transition.rate(),
              choice(
                  transition.outcomes().stream()
                      .mapToDouble(Transition.Outcome::probability)
                      .toArray(),
                  transition.outcomes().stream()
                      .map(outcome -> new Action.Force(outcome.force(), outcome.put()))
                      .toArray(Action[]::new))));
    }
  }

  /** What follows a service that was in time: {@code next}, or one of the queue's signals. */
  public Action onward(int queue) {
    Routing next = model.queue(queue).next();
    int first = signalsBySource.start()[queue + 1];
    int count = next.size() + signalsBySource.start()[queue + 2] - first;
    double[] probabilities = Arrays.copyOf(next.probabilities(), count);
    Action[] options = new Action[count];
    for (int k = 0; k < count; k++) {
      if (k < next.size()) {
        options[k] = new Action.Join(next.targets()[k]);
      } else {
        Signal signal = model.signals().get(signalsBySource.items()[first + k - next.size()]);
        probabilities[k] = signal.probability();
        options[k] = send(signal);
      }
    }
    return choice(probabilities, options);
  }

  private static Action send(Signal signal) {
    return signal.move().size() > 0
        ? new Action.Pull(signal.to(), route(signal.move()))
        : new Action.Strike(signal.to(), signal.effect());
  }

  private static Action route(Routing routing) {
    Action[] options = new Action[routing.size()];
    Arrays.setAll(options, k -> new Action.Join(routing.targets()[k]));
    return choice(routing.probabilities(), options);
  }

  /** A choice in which what is left leaves. */
  private static Action choice(double[] probabilities, Action[] options) {
    double sum = Doubles.sum(probabilities);
    if (sum == 0) {
      return Action.LEAVE;
    }
    if (sum > 1 - ROUNDING) {
      double[] scaled = new double[options.length];
      Arrays.setAll(scaled, k -> probabilities[k] / sum);
      return options.length == 1 ? options[0] : new Action.Choice(scaled, options);
    }
    Action.Choice choice =
        new Action.Choice(
            Arrays.copyOf(probabilities, options.length + 1),
            Arrays.copyOf(options, options.length + 1));
    choice.probabilities()[options.length] = 1 - sum;
    choice.options()[options.length] = Action.LEAVE;
    return choice;
  }

  /**
   * Where a customer who skips this queue comes out, with loops through queues that are known to be
   * full summed away. One who can never come out leaves.
   */
  public Action bypass(int queue, IntPredicate full) {
    Map<Action, Double> exits = new LinkedHashMap<>();
    Map<Integer, Action> onwards = new HashMap<>();
    Map<Integer, Double> moving = Map.of(queue, 1.0);
    for (int hop = 0; hop < 20_000 && !moving.isEmpty(); hop++) {
      Map<Integer, Double> next = new TreeMap<>();
      moving.forEach(
          (at, mass) -> {
            Action action = onwards.computeIfAbsent(at, this::onward);
            Action.Choice choice =
                action instanceof Action.Choice c
                    ? c
                    : new Action.Choice(new double[] {1}, new Action[] {action});
            for (int k = 0; k < choice.options().length; k++) {
              double share = mass * choice.probabilities()[k];
              if (choice.options()[k] instanceof Action.Join join
                  && model.queue(join.queue()).skips()
                  && full.test(join.queue())) {
                next.merge(join.queue(), share, Double::sum);
              } else {
                exits.merge(choice.options()[k], share, Double::sum);
              }
            }
          });
      next.values().removeIf(mass -> mass < 1e-17);
      moving = next;
    }
    return choice(
        exits.values().stream().mapToDouble(Double::doubleValue).toArray(),
        exits.keySet().toArray(Action[]::new));
  }

  /** How many more customers the queue takes in this state. */
  public int room(int queue, int[] lengths) {
    int room = model.queue(queue).capacity() - lengths[queue];
    for (int g : groupsOf(queue)) {
      Group group = model.groups().get(g);
      room = group.bounded() ? Math.min(room, group.capacity() - group.total(lengths)) : room;
    }
    return room;
  }

  /** How many of the queue's customers can be in service; under processor sharing, all. */
  public int places(int queue, double within) {
    for (int g : groupsOf(queue)) {
      if (model.groups().get(g).shared()) {
        return Queue.UNLIMITED;
      }
    }
    return model.queue(queue).serversAt(within);
  }

  /** How fast each customer in service is served, for a queue that is not empty. */
  public double pace(int queue, int[] lengths, double within) {
    double pace = model.queue(queue).speed().at(lengths[queue]);
    for (int g : groupsOf(queue)) {
      Group group = model.groups().get(g);
      pace *= group.factor(group.total(lengths), within);
    }
    return pace;
  }

  /** The factor on the queue's service rate in this state. */
  public double serving(int queue, int[] lengths, double within) {
    return lengths[queue] == 0
        ? 0
        : Math.min(lengths[queue], places(queue, within)) * pace(queue, lengths, within);
  }

  /** The factor on the clock's rate in this state. */
  public double weight(Clock clock, int[] lengths, double within) {
    int index = clock.index();
    return switch (clock.kind()) {
      case OUTSIDE -> 1;
      case SERVICE -> serving(index, lengths, within);
      case ABANDONMENT -> Math.max(0, lengths[index] - model.queue(index).serversAt(within));
      case FIRING -> {
        Transition transition = model.transitions().get(index);
        yield Math.min(transition.servers().at(within), transition.take().copiesIn(lengths));
      }
    };
  }

  /** The customers that the clock takes when it rings. */
  public Bag taken(Clock clock) {
    return switch (clock.kind()) {
      case OUTSIDE -> Bag.EMPTY;
      case SERVICE, ABANDONMENT -> new Bag(new int[] {clock.index()}, new int[] {1});
      case FIRING -> model.transitions().get(clock.index()).take();
    };
  }

  /** Writes the queues among which the dispatcher now picks at random, and returns how many. */
  public int candidates(int dispatcher, int[] lengths, int[] picked) {
    Dispatcher.Rule rule = model.dispatchers().get(dispatcher).rule();
    if (rule instanceof Dispatcher.Threshold threshold) {
      picked[0] = rule.queues()[lengths[rule.queues()[0]] < threshold.below(model) ? 0 : 1];
      return 1;
    }
    int count = 0;
    int least = Integer.MAX_VALUE;
    for (int queue : rule.queues()) {
      int length = lengths[queue] + model.queue(queue).floor();
      if (length < least) {
        least = length;
        count = 0;
      }
      if (length == least) {
        picked[count++] = queue;
      }
    }
    return count;
  }
}
