package org.sluice.internal.observe.waits;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.closure.LengthDistribution;
import org.sluice.internal.equations.Compiled;
import org.sluice.internal.model.Client;
import org.sluice.internal.model.Dispatcher;
import org.sluice.internal.model.Feature;
import org.sluice.internal.model.Live;
import org.sluice.internal.model.Model;
import org.sluice.internal.model.Queue;
import org.sluice.internal.model.Routing;
import org.sluice.internal.model.Rule;
import org.sluice.internal.model.Schedule;
import org.sluice.internal.model.Steps;
import org.sluice.internal.observe.Recorder;
import org.sluice.internal.problem.Problem;
import org.sluice.internal.process.Flow;
import org.sluice.internal.util.Doubles;

/** What arrivals at one queue find during an integration, and the delays and waits that follow. */
final class QueueWaits {
  /**
   * The queue at one time.
   *
   * @param output the time's place among the outputs, or -1
   * @param line null unless the discipline is {@link Discipline#BLOCKED}
   * @param service the rate of service, where that is known only as the run goes; so too servers
   * @param fromOutside the rate at which journeys start here
   * @param inside the places in use, if this is the entrance of a limit
   */
  private record Sample(
      int output,
      ArrivalSnapshot snapshot,
      @Nullable WaitingLine line,
      double service,
      double servers,
      double fromOutside,
      double inside) {}

  private final Problem problem;
  private final Compiled compiled;
  private final Recorder.View view;
  private final int index;
  private final Queue queue;
  private final Discipline discipline;

  /** Whether its service rate and its servers are known only as the run goes. */
  private final boolean live;

  /** Whether samples are kept, since a delay cannot be told from one time alone. */
  private final boolean kept;

  /** Whether the delay is a monotone function of the mean, and the range of the means so far. */
  private final boolean monotone;

  private double least = Double.POSITIVE_INFINITY;
  private double most = Double.NEGATIVE_INFINITY;
  private final List<Sample> samples = new ArrayList<>();
  private Timetable timetable;
  private Occupancy occupancy;
  private Delays formula;

  /** These are set by {@link #finish}, in order of time. */
  private List<ArrivalSnapshot> snapshots = List.of();

  private double[] delays = {};
  private @Nullable BlockedWaits blocked;
  private @Nullable FirstPassage passage;
  private Cohorts cohorts = new Cohorts(delays);

  QueueWaits(Problem problem, Recorder.View view, int index) {
    this.problem = problem;
    this.view = view;
    this.index = index;
    compiled = problem.compiled();
    queue = problem.model().queue(index);
    timetable = new Timetable(queue, problem.until());
    occupancy = Occupancy.of(compiled.stations(), index);
    live = queue.service().reads() || occupancy.servers() instanceof Live || has(Feature.CANCEL);
    Discipline own = Discipline.of(compiled, index);
    // Smoothing gives the fluid a mean and a flow, and no distribution that would explain them.
    boolean smoothed = !Double.isNaN(queue.smoothing()) && !(queue.sharp() && timetable.varies());
    discipline = view.meansOnly() && smoothed && own != Discipline.NONE ? Discipline.POOLED : own;
    formula = new Delays(compiled, problem.settings().tolerance(), timetable, discipline);
    boolean general = queue.serviceTime() != null || queue.interarrivalTime() != null;
    kept = problem.waits() || live || formula.looksAhead() || general;
    monotone =
        view.meansOnly() && !kept && discipline == Discipline.IN_ORDER && !has(Feature.GROUPS);
  }

  private boolean has(Feature feature) {
    return compiled.features().at(feature, index);
  }

  /** Whether nothing but blocking sets it apart from a first-come queue with its own servers. */
  private boolean ownsServers() {
    return !queue.service().is(0)
        && compiled.stations().poolOf(index) == null
        && !has(Feature.SIGNALS)
        && queue.speed().constant();
  }

  /** Whether earlier delays lie on both sides of the one at this mean, so that it is no extreme. */
  boolean bracketed(double mean) {
    return monotone && least <= mean && mean <= most;
  }

  /** Takes in the queue at one time, and returns its delay if that can be told already, or NaN. */
  double add(double time, int output, LengthDistribution distribution, double mean, double[] all) {
    LengthDistribution given = discipline == Discipline.BLOCKED ? null : view.found(index);
    LengthDistribution found =
        given == null || !(given.expect(n -> 1) > Doubles.TINY)
            ? ArrivalSnapshot.admittedFrom(queue, distribution)
            : given;
    if (!kept) {
      least = Math.min(least, mean);
      most = Math.max(most, mean);
      return formula.of(
          time, ArrivalSnapshot.signals(queue, distribution::expect, all), found::expect);
    }
    // The oldest are cancelled first, which moves the line as a faster service would.
    double cancelled = live ? view.cancelled(index) : 0;
    double[] flows = all.clone();
    flows[Flow.REMOVAL.index()] -= cancelled;
    flows[(occupancy.shared() ? Flow.ABANDONMENT : Flow.THROUGHPUT).index()] += cancelled;
    double servers = live ? occupancy.servers().at(time) : 0;
    double service =
        live
            ? service(time, distribution, all) + cancelled / Math.max(1, Math.min(mean, servers))
            : 0;
    double outside = problem.waits() ? outsideRate(time, flows[Flow.ARRIVALS.index()]) : 0;
    ArrivalSnapshot snapshot = snapshot(time, distribution, found, mean, flows);
    WaitingLine line = discipline == Discipline.BLOCKED ? view.waitingLine(index) : null;
    samples.add(
        new Sample(
            output,
            snapshot,
            line,
            service,
            servers,
            outside,
            occupancy.inside(i -> view.distribution(i).mean())));
    return Double.NaN;
  }

  /**
   * Over many states, a rule's rate is the throughput for each busy server; NaN if none is busy.
   */
  private double service(double time, LengthDistribution distribution, double[] flows) {
    if (view.meansOnly() || !(queue.service().reads() || queue.servers().reads())) {
      return queue.service().at(time);
    }
    int servers = queue.serversAt(time);
    double serving = distribution.expect(n -> queue.serving(n, servers));
    return serving > Doubles.TINY ? flows[Flow.THROUGHPUT.index()] / serving : Double.NaN;
  }

  private ArrivalSnapshot snapshot(
      double time,
      LengthDistribution distribution,
      LengthDistribution found,
      double mean,
      double[] flows) {
    boolean deterministic = view.meansOnly() && queue.sharp();
    int servers = queue.serversAt(time);
    ArrivalDistribution ahead =
        deterministic
            ? ArrivalDistribution.always(Math.max(0, mean - 1))
            : ArrivalDistribution.of(found, servers);
    ArrivalSnapshot own = ArrivalSnapshot.of(queue, time, distribution::expect, ahead, mean, flows);
    double hazard = own.hazard();
    if (Double.isNaN(hazard)) {
      hazard = deterministic ? Double.MAX_VALUE : view.leavingAlone(index);
    }
    // A deterministic fluid has no service of its own to add.
    return own.with(deterministic ? Math.min(0, mean - Math.max(1, servers)) : own.extra(), hazard);
  }

  /** A rule's mean over the states is not known here, so it sets no limit. */
  private static double most(Schedule rate, double time) {
    return rate instanceof Rule ? Double.POSITIVE_INFINITY : rate.at(time);
  }

  /** The rate at which journeys start here, with what dispatchers and clients send. */
  private double outsideRate(double time, double arrivals) {
    Model model = problem.model();
    if (model.journeys().stream().noneMatch(journey -> journey.from() == index)) {
      return 0;
    }
    double limit = most(queue.arrivals(), time);
    double rate = Double.isFinite(limit) ? limit : arrivals;
    for (Dispatcher dispatcher : model.dispatchers()) {
      boolean sends = IntStream.of(dispatcher.rule().queues()).anyMatch(target -> target == index);
      double fraction =
          dispatcher.rule() instanceof Dispatcher.Split split ? split.routing().to(index) : 1;
      limit += sends && fraction > 0 ? fraction * most(dispatcher.arrivals(), time) : 0;
    }
    for (Client client : model.clients()) {
      limit += model.spread(Routing.always(client.to())).to(index) * client.arrivals().at(time);
    }
    return compiled.counts(index) ? rate : Math.max(rate, Math.min(limit, arrivals));
  }

  /** Ends the run, and returns the delays that {@link #add} could not give, if any. */
  Optional<Experience.Curve> finish() {
    if (!kept) {
      return Optional.empty();
    }
    samples.sort(Comparator.comparingDouble(sample -> sample.snapshot.time()));
    snapshots = samples.stream().map(Sample::snapshot).toList();
    double[] times = column(sample -> sample.snapshot.time());
    if (live) {
      replay(times);
    }
    if (discipline == Discipline.BLOCKED) {
      solveBlocked();
    } else {
      boolean assumed = view.meansOnly() && (problem.waits() || live) && !queue.sharp();
      snapshots = assumed ? narrowed() : snapshots;
      delays = formula.of(snapshots);
    }
    cohorts = new Cohorts(problem.waits() ? times : new double[0]);
    return Optional.of(Experience.Curve.of(times, delays, outputs(), k -> true));
  }

  private double[] column(ToDoubleFunction<Sample> field) {
    return samples.stream().mapToDouble(field).toArray();
  }

  /** Where each output time stands among the samples. */
  int[] outputs() {
    int[] places = new int[problem.times().length];
    IntStream.range(0, samples.size())
        .filter(k -> samples.get(k).output >= 0)
        .forEach(k -> places[samples.get(k).output] = k);
    return places;
  }

  /** Takes the rates that were observed as the queue's schedules. */
  private void replay(double[] times) {
    occupancy = occupancy.staffedBy(Steps.through(times, column(Sample::servers)));
    boolean varied =
        queue.service().reads()
            || (queue.servers().reads() && !view.meansOnly())
            || compiled.uses(Feature.CANCEL);
    Schedule service =
        varied
            ? Steps.through(times, Doubles.withoutNaN(column(Sample::service)))
            : queue.service();
    Schedule servers = queue.servers() instanceof Live ? occupancy.servers() : queue.servers();
    Queue replayed = queue.edit().service(service, queue.serviceTime()).servers(servers).build();
    timetable = new Timetable(replayed, problem.until());
    formula = new Delays(compiled, problem.settings().tolerance(), timetable, discipline);
  }

  private void solveBlocked() {
    List<WaitingLine> lines = samples.stream().map(sample -> requireNonNull(sample.line)).toList();
    blocked = new BlockedWaits(timetable, snapshots, lines, problem.start() != null);
    delays = blocked.delays();
    // Blocking only adds to what the length gives, which alone knows of interruptions.
    if (ownsServers()) {
      double[] unblocked =
          new Delays(compiled, problem.settings().tolerance(), timetable, Discipline.IN_ORDER)
              .of(snapshots);
      Arrays.setAll(delays, k -> Math.max(delays[k], unblocked[k]));
    }
  }

  /**
   * A backlog that has built up quickly varies far less than a steady-state queue of that mean. Its
   * variance cannot have grown by more than the number of arrivals and departures.
   */
  private List<ArrivalSnapshot> narrowed() {
    List<ArrivalSnapshot> narrowed = new ArrayList<>();
    double variance = problem.start() == null ? 0 : Double.POSITIVE_INFINITY;
    ArrivalSnapshot before = snapshots.get(0);
    for (ArrivalSnapshot snapshot : snapshots) {
      double events =
          Math.max(Doubles.sum(before.flows()), Doubles.sum(snapshot.flows()))
              - 2 * snapshot.flow(Flow.LOSS);
      // At a queue that is full and stopped the events cancel, to a rounding of either sign.
      double growth = Math.max(0, events) * (snapshot.time() - before.time());
      variance = Math.min(snapshot.found().variance(), variance + growth);
      narrowed.add(snapshot.with(snapshot.found().narrowed(variance, queue.capacity() - 1.0)));
      before = snapshot;
    }
    return narrowed;
  }

  double admitted(int k) {
    return snapshots.get(k).admitted();
  }

  double fromOutside(int k) {
    return samples.get(k).fromOutside;
  }

  /** Works out the k-th arrival's times, adds them to the sums, and returns those until leaving. */
  PassageTimes follow(int k) {
    if (passage == null) {
      Discipline order = blocked == null ? discipline : Discipline.IN_ORDER;
      passage = new FirstPassage(timetable, order, occupancy.shared(), true);
    }
    ArrivalSnapshot snapshot = snapshots.get(k);
    if (blocked == null) {
      PassageTimes times = passage.of(snapshot, delays[k]);
      cohorts.add(k, queue, snapshot, occupancy, times);
      return times;
    }
    PassageTimes times = blocked.passage(k);
    PassageTimes unblocked = ownsServers() ? passage.of(snapshot, delays[k]) : times;
    times = unblocked.served().mean() > times.served().mean() ? unblocked : times;
    cohorts.add(
        k,
        queue,
        snapshot.occupying(queue.entrance() ? samples.get(k).inside : blocked.occupied(k)),
        occupancy,
        times);
    return blocked.untilLeaving(k, times);
  }

  /** Once every arrival has been followed. {@code flows} has the totals of each interval. */
  Experience experience(double[][] flows) {
    double[] bounds = problem.intervals();
    List<Period> periods =
        IntStream.range(1, bounds.length)
            .mapToObj(k -> cohorts.period(occupancy, bounds[k - 1], bounds[k], flows[k - 1]))
            .toList();
    return cohorts.experience(outputs(), problem.until(), periods);
  }
}
