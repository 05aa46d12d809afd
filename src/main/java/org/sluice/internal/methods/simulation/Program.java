package org.sluice.internal.methods.simulation;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.closure.LengthDistribution;
import org.sluice.internal.model.Group;
import org.sluice.internal.model.Model;
import org.sluice.internal.model.Schedule;
import org.sluice.internal.model.SchedulesPastEnd;
import org.sluice.internal.model.Speed;
import org.sluice.internal.observe.sampling.Batches;
import org.sluice.internal.observe.sampling.ObservationTimes;
import org.sluice.internal.observe.sampling.Window;
import org.sluice.internal.problem.Problem;
import org.sluice.internal.problem.Starts;
import org.sluice.internal.process.Action;
import org.sluice.internal.process.Block;
import org.sluice.internal.process.BlockedTransfer;
import org.sluice.internal.process.DeadlockCycles;
import org.sluice.internal.process.Event;
import org.sluice.internal.process.Flow;
import org.sluice.internal.process.Intensity;
import org.sluice.internal.process.NetworkProcess;
import org.sluice.internal.process.Stations;
import org.sluice.internal.util.Doubles;
import org.sluice.internal.util.Ints;

/** The process laid out for simulation: what every run shares, worked out once. */
final class Program {
  /** Thinning is sharpened until a rate moves by less than this fraction over a piece. */
  private static final double MAX_RELATIVE_CHANGE = 0.04;

  /** A piece over which thinning wastes fewer draws than this is not worth halving. */
  private static final double FEW_WASTED = 2;

  /** The first runs, up to this many, are observed between the output times too. */
  static final int CLOSELY_OBSERVED = 1000;

  /** An event, with what the inner loop reads of it in fields. */
  static final class Entry {
    final Event event;
    final Shortcut shortcut;

    /** Its number among the exponential events, or among the drawn ones. */
    final int slot;

    final boolean drawn;
    final boolean smooth;

    /** The queue from which it takes just one customer, or -1. */
    final int from;

    final Flow flow;

    /** The queue whose service it is, or -1. */
    final int served;

    /** The queue whose waiting customers it takes, or -1. */
    final int waited;

    /** The queue to which it brings a customer from outside, if that is always the same; or -1. */
    final int entersAt;

    final boolean external;

    /** Whether its intensity is just {@code min(n, servers)}. */
    final boolean simple;

    Entry(Event event, Shortcut shortcut, int slot, Stations stations) {
      this.event = event;
      this.shortcut = shortcut;
      this.slot = slot;
      drawn = event.timing() == Event.Timing.DRAWN;
      smooth = RuleDependencies.smooth(event.rate(), stations.model());
      from = event.removal().bag().single() ? event.removal().bag().queues()[0] : -1;
      flow = event.removal().flow();
      served = event.intensity() instanceof Intensity.Serving serving ? serving.queue() : -1;
      waited = event.intensity() instanceof Intensity.Waiting waiting ? waiting.queue() : -1;
      external = event.external();
      int offered = event.action() instanceof Action.Offer offer ? offer.queue() : -1;
      entersAt = external && offered < stations.model().size() ? offered : -1;
      simple =
          served >= 0
              && stations.model().queue(served).speed().equals(Speed.STEADY)
              && stations.groupsAmong(new int[] {served}).stream().noneMatch(Group::paces);
    }
  }

  final Problem problem;
  final NetworkProcess process;
  final Stations stations;
  final Model model;
  final List<Event> events;
  final Entry[] exponential;

  /** Of those due together, services come first, then the ends of patience, then arrivals. */
  final Entry[] drawn;

  final boolean immediates;
  final List<BlockedTransfer> transfers;
  final boolean mayDeadlock;

  /** For each queue, the events whose rate its length changes. */
  final Entry[][] dependents;

  /** The events to refresh at each edge. */
  final Entry[] varying;

  /** For each queue, its capacity, or -1 if a group also limits it. */
  final int[] capacities;

  /** Whether some event needs the queue's customers one by one. */
  final BitSet lined = new BitSet();

  final @Nullable TabledEvents tables;
  final Subjects subjects;
  final RuleDependencies readers;
  final FeedbackSums feedback;

  /** The variables' values when a run begins. */
  final double[] startingValues;

  final ObservationTimes observations;

  /** The observation times at which the closely observed runs are observed. */
  final int[] allObservations;

  /** For each observation time, its place among the outputs, or -1. */
  final int[] outputOf;

  final List<CollapseCriterion> collapses;

  /** The queues that adders reach. */
  final int[] adders;

  /** A run that has had more events than this is given up. */
  long maxEvents = Long.MAX_VALUE;

  private List<List<Window>> ladders = List.of();
  final double[] bounds;

  /** The bounds of the pieces from the end on, for those who are still followed then. */
  final double[] laterBounds;

  final LengthDistribution[] start;
  final double warmUp;

  /** For each queue, its place among the reported ones, or -1. */
  final int[] place;

  Program(Problem problem) {
    this(problem, action -> Shortcut.of(action, problem.compiled().process()));
  }

  Program(Problem problem, Function<Action, Shortcut> compiler) {
    this.problem = problem;
    process = problem.compiled().process();
    stations = process.stations();
    model = problem.model();
    events = process.events();
    exponential =
        entries(
            events.stream().filter(event -> event.timing() == Event.Timing.EXPONENTIAL), compiler);
    drawn =
        entries(
            events.stream()
                .filter(event -> event.timing() == Event.Timing.DRAWN)
                .sorted(Comparator.comparing(Event::external)),
            compiler);
    immediates = exponential.length + drawn.length < events.size();
    transfers = process.transfers();
    mayDeadlock = DeadlockCycles.find(process).length > 0;
    List<Entry> all = Stream.concat(Stream.of(exponential), Stream.of(drawn)).toList();
    dependents = dependents(all);
    boolean recounts = !model.counts().isEmpty();
    varying =
        all.stream()
            .filter(entry -> entry.event.rate().varies() || (recounts && !entry.event.external()))
            .toArray(Entry[]::new);
    capacities =
        IntStream.range(0, model.size())
            .map(i -> stations.groupsOf(i).length > 0 ? -1 : model.queue(i).capacity())
            .toArray();
    Stream.of(
            Block.JoinTimes.class,
            Block.WorkLeft.class,
            Block.PatienceLeft.class,
            Block.InService.class)
        .forEach(kind -> process.blocks(kind).forEach(block -> lined.set(block.queue())));
    observations = ObservationTimes.of(problem);
    int[] outputs = observations.outputs();
    allObservations =
        problem.detailed() ? IntStream.range(0, observations.size()).toArray() : outputs;
    outputOf = Ints.places(outputs, observations.size());
    subjects =
        new Subjects(problem, Batches.sumsOfLengths(observations, problem.reported().length));
    IntStream.concat(
            process.blocks(Block.CustomerList.class).stream().mapToInt(Block::queue),
            subjects.journeys ? IntStream.range(0, model.size()) : IntStream.of(subjects.queues))
        .filter(i -> !problem.compiled().counts(i))
        .forEach(lined::set);
    collapses = CollapseCriterion.of(problem);
    adders = process.blocks(Block.BusyProbability.class).stream().mapToInt(Block::queue).toArray();
    bounds = sharpened(problem.hold(), problem.bounds(), thinned(problem.compiled().schedules()));
    laterBounds = subjects.count == 0 ? new double[0] : laterBounds();
    Problem.Start steady = problem.start();
    start = steady == null ? Starts.initial(model) : Starts.near(steady.steady());
    warmUp =
        steady == null || (Starts.settled(steady.steady()) && !problem.compiled().switches())
            ? 0
            : steady.warmUp();
    place = Ints.places(problem.reported(), model.size());
    readers = new RuleDependencies(stations, exponential, process.features().reads());
    feedback = new FeedbackSums(this, subjects.at(observations.size(), 0));
    startingValues = Starts.variables(problem);
    tables = TabledEvents.of(this);
  }

  /** How many sums a batch holds besides those of the lengths. */
  int moreSums() {
    return totalAt(problem.detailed() ? problem.reported().length : 0, 0) - subjects.at(0, 0);
  }

  /** Where a batch has the total of a flow of the k-th reported queue. */
  int totalAt(int k, int flow) {
    return feedback.end() + k * Flow.COUNT + flow;
  }

  private double[] laterBounds() {
    List<Schedule> schedules = problem.compiled().schedules();
    double[] later =
        DoubleStream.concat(
                DoubleStream.of(problem.until()),
                DoubleStream.of(SchedulesPastEnd.of(schedules, problem.until()).bounds())
                    .filter(bound -> bound > problem.until()))
            .toArray();
    return sharpened(Double.POSITIVE_INFINITY, later, thinned(schedules));
  }

  /** A rule has upper bounds of its own. */
  private static List<Schedule> thinned(List<Schedule> schedules) {
    return schedules.stream().filter(rate -> rate.smooth() && !rate.reads()).toList();
  }

  /** How many of these runs are observed at an observation time. */
  int observed(int observation, int runs) {
    return outputOf[observation] >= 0 ? runs : Math.min(runs, CLOSELY_OBSERVED);
  }

  /** The windows that the estimates of the means choose among, which are made once. */
  List<List<Window>> ladders() {
    if (ladders.isEmpty()) {
      ladders = Window.ladders(observations, problem.start() != null);
    }
    return ladders;
  }

  private Entry[] entries(Stream<Event> some, Function<Action, Shortcut> compiler) {
    List<Event> listed = some.toList();
    Entry[] entries = new Entry[listed.size()];
    Arrays.setAll(
        entries,
        k -> new Entry(listed.get(k), compiler.apply(listed.get(k).action()), k, stations));
    return entries;
  }

  private Entry[][] dependents(List<Entry> all) {
    Entry[][] byQueue = new Entry[model.size()][];
    int[] counts = new int[model.size()];
    all.forEach(entry -> IntStream.of(entry.event.reads()).forEach(queue -> counts[queue]++));
    Arrays.setAll(byQueue, queue -> new Entry[counts[queue]]);
    for (Entry entry : all) {
      for (int queue : entry.event.reads()) {
        byQueue[queue][byQueue[queue].length - counts[queue]--] = entry;
      }
    }
    return byQueue;
  }

  /** Halves the pieces over which thinning against the greater end would waste many draws. */
  private static double[] sharpened(double hold, double[] bounds, List<Schedule> smooth) {
    Doubles all = new Doubles();
    all.add(bounds[0]);
    for (int k = 1; k < bounds.length; k++) {
      double within = (bounds[k - 1] + bounds[k]) / 2;
      halve(bounds[k - 1], bounds[k], within, bounds[k] > hold ? List.of() : smooth, all);
    }
    return all.toArray();
  }

  private static void halve(
      double from, double to, double within, List<Schedule> smooth, Doubles all) {
    double middle = (from + to) / 2;
    if (middle > from
        && middle < to
        && smooth.stream()
            .anyMatch(rate -> wasteful(rate.at(from, within), rate.at(to, within), to - from))) {
      halve(from, middle, within, smooth, all);
      halve(middle, to, within, smooth, all);
    } else {
      all.add(to);
    }
  }

  private static boolean wasteful(double first, double last, double span) {
    double change = Math.abs(first - last);
    return change * span > FEW_WASTED && change > MAX_RELATIVE_CHANGE * Math.max(first, last);
  }
}
