package org.sluice.internal.observe.waits;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.closure.LengthDistribution;
import org.sluice.internal.equations.Compiled;
import org.sluice.internal.model.Client;
import org.sluice.internal.model.Dispatcher;
import org.sluice.internal.model.Feature;
import org.sluice.internal.model.Journey;
import org.sluice.internal.model.Live;
import org.sluice.internal.model.Queue;
import org.sluice.internal.model.Routing;
import org.sluice.internal.model.Steps;
import org.sluice.internal.observe.Recorder;
import org.sluice.internal.problem.Problem;
import org.sluice.internal.process.Flow;
import org.sluice.internal.util.Doubles;
import org.sluice.internal.util.Ints;

/** Keeps what arrivals find during an integration, and then works out their delays and waits. */
public final class WaitRecorder {
  private final Problem problem;
  private final Compiled compiled;
  private final Recorder.View view;

  /** Whether the distributions are a fluid's, which have the shape of a steady state. */
  private final boolean meansOnly;

  /** For each client, the rate of its requests at each look. */
  private final List<Doubles> requests = new ArrayList<>();

  private final boolean journeys;
  private final Map<Integer, Watched> watched = new LinkedHashMap<>();

  /** For each look, its output or -1. */
  private final Ints outputs = new Ints();

  private final Doubles times = new Doubles();
  private int[] order = {};

  /** One queue. Its sightings are kept only if a later step needs them. */
  private final class Watched {
    final Queue queue;
    Timetable timetable;
    final Discipline discipline;
    Delays delays;

    /** Whether its rate and its servers are known only as the run goes, and those at each look. */
    final boolean live;

    final Doubles services = new Doubles();
    final Doubles servers = new Doubles();
    Occupancy occupancy;

    /** The rate at which journeys start here, at each look. */
    final Doubles fromOutside = new Doubles();

    final boolean kept;
    final boolean ownServers;
    final List<ArrivalSnapshot> sightings = new ArrayList<>();
    final List<Standing> standings = new ArrayList<>();
    @Nullable BlockedWaits held;
    double[] found = {};

    /** Whether the delay is one monotone function of the mean, and the means seen so far. */
    final boolean monotone;

    double least = Double.POSITIVE_INFINITY;
    double most = Double.NEGATIVE_INFINITY;

    Watched(int index) {
      queue = problem.model().queue(index);
      timetable = new Timetable(queue, problem.until());
      occupancy = Occupancy.of(compiled.stations(), index);
      live =
          queue.service() instanceof Live
              || occupancy.servers() instanceof Live
              || compiled.features().at(Feature.CANCEL, index);
      ownServers =
          !queue.service().is(0)
              && compiled.stations().poolOf(index) == null
              && !compiled.features().at(Feature.SIGNALS, index)
              && queue.speed().constant();
      Discipline own = Discipline.of(compiled, index);
      // Smoothing gives the fluid a mean and a flow, and no distribution that would explain them.
      discipline =
          meansOnly
                  && own != Discipline.NONE
                  && !Double.isNaN(queue.smoothing())
                  && !(queue.sharp() && timetable.varies())
              ? Discipline.POOLED
              : own;
      delays = new Delays(compiled, timetable, discipline);
      kept =
          problem.waits()
              || live
              || delays.looksAhead()
              || queue.serviceTime() != null
              || queue.interarrivalTime() != null;
      monotone =
          meansOnly
              && !kept
              && discipline == Discipline.IN_ORDER
              && !compiled.features().at(Feature.GROUPS, index);
    }

    /** The oldest are cancelled first, which moves the line as a faster service would. */
    double[] note(double time, double cancelled, double mean, double[] flows) {
      servers.add(occupancy.servers().at(time));
      services.add(
          queue.service().at(time) + cancelled / Math.max(1, Math.min(mean, servers.last())));
      double[] moved = flows.clone();
      moved[Flow.REMOVAL.index()] -= cancelled;
      moved[Flow.THROUGHPUT.index()] += occupancy.shared() ? 0 : cancelled;
      moved[Flow.ABANDONMENT.index()] += occupancy.shared() ? cancelled : 0;
      return moved;
    }

    /** Takes the rates that were seen for the queue's schedules. */
    void replay() {
      occupancy = occupancy.staffedBy(Steps.through(sortedTimes(), inOrder(servers)));
      timetable =
          new Timetable(
              queue
                  .edit()
                  .service(
                      queue.service() instanceof Live || compiled.uses(Feature.CANCEL)
                          ? Steps.through(sortedTimes(), inOrder(services))
                          : queue.service(),
                      queue.serviceTime())
                  .servers(queue.servers() instanceof Live ? occupancy.servers() : queue.servers())
                  .build(),
              problem.until());
      delays = new Delays(compiled, timetable, discipline);
    }
  }

  public WaitRecorder(Problem problem, Recorder.View view) {
    this.problem = problem;
    this.view = view;
    meansOnly = view.meansOnly();
    compiled = problem.compiled();
    journeys =
        problem.waits() && !problem.model().followed().isEmpty() && new Stops(compiled).routed();
    problem.model().clients().forEach(client -> requests.add(new Doubles()));
    IntStream.concat(
            IntStream.of(problem.reported()),
            journeys
                ? IntStream.concat(
                    new Stops(compiled).queues(),
                    problem.model().journeys().stream().mapToInt(Journey::from))
                : IntStream.empty())
        .forEach(index -> watched.computeIfAbsent(index, Watched::new));
  }

  /** The reported queues, and then any others on a journey. */
  public int[] queues() {
    return watched.keySet().stream().mapToInt(index -> index).toArray();
  }

  /** Starts a look at every queue. */
  public void begin(double time, int output) {
    times.add(time);
    outputs.add(output);
    for (int c = 0; c < requests.size(); c++) {
      requests.get(c).add(view.requests(c));
    }
  }

  /** Whether this look is for the extremes alone, and earlier delays lie on both sides of it. */
  public boolean bracketed(int index, double mean) {
    Watched own = Objects.requireNonNull(watched.get(index));
    return own.monotone
        && outputs.get(outputs.size() - 1) < 0
        && own.least <= mean
        && mean <= own.most;
  }

  /**
   * Takes in one queue with its distribution, and returns its delay if that can be told already, or
   * else NaN.
   */
  public double see(int index, LengthDistribution distribution, double mean, double[] all) {
    Watched own = Objects.requireNonNull(watched.get(index));
    double time = times.last();
    double[] flows = own.live ? own.note(time, view.cancelled(index), mean, all) : all;
    if (journeys) {
      own.fromOutside.add(fromOutside(index, time, flows[Flow.ARRIVALS.index()]));
    }
    LengthDistribution found = own.discipline == Discipline.HELD ? null : view.found(index);
    LengthDistribution met =
        found == null || !(found.expect(n -> 1) > Doubles.TINY)
            ? ArrivalSnapshot.admittedFrom(own.queue, distribution)
            : found;
    if (!own.kept) {
      own.least = Math.min(own.least, mean);
      own.most = Math.max(own.most, mean);
      return own.delays.of(
          time, ArrivalSnapshot.signals(own.queue, distribution::expect, flows), met::expect);
    }
    boolean sharp = meansOnly && own.queue.sharp();
    ArrivalSnapshot snapshot =
        ArrivalSnapshot.of(
            own.queue,
            time,
            distribution::expect,
            sharp
                ? ArrivalDistribution.always(Math.max(0, mean - 1))
                : ArrivalDistribution.of(met, own.queue.serversAt(time)),
            mean,
            flows);
    if (sharp) {
      // A deterministic fluid has no service of its own to add.
      snapshot =
          snapshot.with(
              Math.min(0, mean - Math.max(1, own.queue.serversAt(time))),
              Double.isNaN(snapshot.hazard()) ? Double.MAX_VALUE : snapshot.hazard());
    }
    own.sightings.add(
        Double.isNaN(snapshot.hazard())
            ? snapshot.with(snapshot.extra(), view.leavingAlone(index))
            : snapshot);
    if (own.discipline == Discipline.HELD) {
      own.standings.add(view.standing(index));
    }
    return Double.NaN;
  }

  /** Ends the run. It must be called before anything is asked. */
  public void finish() {
    order =
        IntStream.range(0, times.size())
            .boxed()
            .sorted(Comparator.comparingDouble(times::get))
            .mapToInt(look -> look)
            .toArray();
    for (Watched own : watched.values()) {
      if (own.live) {
        own.replay();
      }
      if (own.kept) {
        List<ArrivalSnapshot> sorted = IntStream.of(order).mapToObj(own.sightings::get).toList();
        own.sightings.clear();
        if (own.discipline == Discipline.HELD) {
          BlockedWaits held =
              new BlockedWaits(
                  compiled,
                  own.timetable,
                  sorted,
                  IntStream.of(order).mapToObj(own.standings::get).toList(),
                  problem.start() != null);
          IntStream.range(0, sorted.size())
              .forEach(k -> own.sightings.add(sorted.get(k).occupying(held.occupied(k))));
          own.held = held;
          own.found = held.delays();
          // Blocking only adds to what the length gives, which alone knows of interruptions.
          if (own.ownServers) {
            double[] unblocked =
                new Delays(compiled, own.timetable, Discipline.IN_ORDER).of(sorted);
            Arrays.setAll(own.found, k -> Math.max(own.found[k], unblocked[k]));
          }
          continue;
        }
        own.sightings.addAll(
            meansOnly && (problem.waits() || own.live) && !own.queue.sharp()
                ? narrowed(own.queue, sorted)
                : sorted);
        own.found = own.delays.of(own.sightings);
      }
    }
  }

  /**
   * A backlog that has built up quickly is far more certain than a steady queue of that mean. Its
   * variance cannot have grown by more than the number of arrivals and departures.
   */
  private List<ArrivalSnapshot> narrowed(Queue queue, List<ArrivalSnapshot> sightings) {
    List<ArrivalSnapshot> narrowed = new ArrayList<>();
    double variance = problem.start() == null ? 0 : Double.POSITIVE_INFINITY;
    ArrivalSnapshot before = sightings.get(0);
    for (ArrivalSnapshot snapshot : sightings) {
      double events =
          Math.max(Doubles.sum(before.flows()), Doubles.sum(snapshot.flows()))
              - 2 * snapshot.flow(Flow.LOSS);
      // At a queue that is full and stopped the events cancel, to a rounding of either sign.
      double growth = Math.max(0, events) * (snapshot.time() - before.time());
      variance = Math.min(snapshot.seen().variance(), variance + growth);
      narrowed.add(snapshot.with(snapshot.seen().narrowed(variance, queue.capacity() - 1.0)));
      before = snapshot;
    }
    return narrowed;
  }

  private double[] sortedTimes() {
    return inOrder(times);
  }

  private double[] inOrder(Doubles byLook) {
    return IntStream.of(order).mapToDouble(byLook::get).toArray();
  }

  private int[] outputPlaces() {
    int[] places = new int[problem.times().length];
    IntStream.range(0, order.length)
        .filter(k -> outputs.get(order[k]) >= 0)
        .forEach(k -> places[outputs.get(order[k])] = k);
    return places;
  }

  /** The delays of a queue for which {@link #see} gave none. */
  public Optional<Experience.Curve> delays(int index) {
    Watched own = Objects.requireNonNull(watched.get(index));
    return own.kept
        ? Optional.of(Experience.Curve.of(sortedTimes(), own.found, outputPlaces(), k -> true))
        : Optional.empty();
  }

  /** {@code flows} has the totals of each interval, for each reported queue. */
  public Waits waits(double[][][] flows) {
    double[] at = sortedTimes();
    Map<Integer, Cohorts> cohorts = new HashMap<>();
    Map<Integer, Occupancy> occupancies = new HashMap<>();
    Map<Integer, FirstPassage> passages = new HashMap<>();
    watched.forEach(
        (index, own) -> {
          Occupancy occupancy = own.occupancy;
          cohorts.put(index, new Cohorts(at));
          occupancies.put(index, occupancy);
          passages.put(
              index,
              new FirstPassage(
                  own.timetable,
                  own.held == null ? own.discipline : Discipline.IN_ORDER,
                  occupancy.shared(),
                  true));
        });
    List<Journey> followed = journeys ? problem.model().followed() : List.of();
    List<Client> clients = problem.model().clients();
    List<Requests> retried =
        IntStream.range(0, clients.size())
            .mapToObj(c -> new Requests(clients.get(c), at, time -> view.retried(c, time)))
            .toList();
    List<Cohorts> ofJourneys =
        Stream.generate(() -> new Cohorts(at)).limit(followed.size()).toList();
    Journeys paths = new Journeys(compiled, at, journeys);
    Map<Integer, Fates> fates = new HashMap<>();
    for (int k = at.length - 1; k >= 0; k--) {
      int look = k;
      watched.forEach(
          (index, own) -> {
            BlockedWaits held = own.held;
            Fates met = fates(own, look, Objects.requireNonNull(passages.get(index)));
            fates.put(index, held == null ? met : held.untilLeaving(look, met));
            Objects.requireNonNull(cohorts.get(index))
                .add(
                    look,
                    own.queue,
                    own.sightings.get(look),
                    Objects.requireNonNull(occupancies.get(index)),
                    met);
          });
      paths.solve(
          k,
          index -> Objects.requireNonNull(fates.get(index)),
          index -> snapshot(index, look).admitted());
      for (int j = 0; j < followed.size(); j++) {
        int from = followed.get(j).from();
        int c = j - problem.model().journeys().size();
        ofJourneys
            .get(j)
            .add(
                k,
                followed.get(j),
                (c < 0 ? Objects.requireNonNull(watched.get(from)).fromOutside : requests.get(c))
                    .get(order[k]),
                c < 0
                    ? paths.fromOutside(from, k)
                    : retried.get(c).solve(k, paths.sentTo(clients.get(c).to(), k)));
      }
    }
    int[] places = outputPlaces();
    double[] bounds = problem.intervals();
    List<Experience> queues = new ArrayList<>();
    for (int index : problem.reported()) {
      Cohorts own = Objects.requireNonNull(cohorts.get(index));
      double[][] totals = flows[queues.size()];
      queues.add(
          own.experience(
              places,
              problem.until(),
              IntStream.range(1, bounds.length)
                  .mapToObj(
                      k ->
                          own.period(
                              Objects.requireNonNull(occupancies.get(index)),
                              bounds[k - 1],
                              bounds[k],
                              totals[k - 1]))
                  .toList()));
    }
    return new Waits(
        queues,
        ofJourneys.stream().map(own -> own.experience(places, problem.until(), List.of())).toList(),
        Double.NaN);
  }

  private static Fates fates(Watched own, int look, FirstPassage passage) {
    if (own.held == null) {
      return passage.of(own.sightings.get(look), own.found[look]);
    }
    Fates held = own.held.fates(look);
    Fates unblocked = own.ownServers ? passage.of(own.sightings.get(look), own.found[look]) : held;
    return unblocked.served().mean() > held.served().mean() ? unblocked : held;
  }

  private ArrivalSnapshot snapshot(int index, int look) {
    return Objects.requireNonNull(watched.get(index)).sightings.get(look);
  }

  /**
   * The rate at which journeys start at a queue. What a dispatcher or a client sends it is among
   * its arrivals.
   */
  private double fromOutside(int index, double time, double arrivals) {
    double rate = problem.model().queue(index).arrivals().at(time);
    double most = rate;
    for (Dispatcher dispatcher : problem.model().dispatchers()) {
      boolean sends = IntStream.of(dispatcher.rule().queues()).anyMatch(target -> target == index);
      double share =
          dispatcher.rule() instanceof Dispatcher.Split split ? split.routing().to(index) : 1;
      most += sends ? share * dispatcher.arrivals().at(time) : 0;
    }
    for (Client client : problem.model().clients()) {
      most +=
          problem.model().spread(Routing.always(client.to())).to(index)
              * client.arrivals().at(time);
    }
    return most == rate || compiled.counts(index) ? rate : Math.max(rate, Math.min(most, arrivals));
  }
}
