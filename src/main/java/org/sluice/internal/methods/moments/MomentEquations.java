package org.sluice.internal.methods.moments;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.closure.LengthDistribution;
import org.sluice.internal.equations.Branch;
import org.sluice.internal.equations.Branches;
import org.sluice.internal.equations.Compiled;
import org.sluice.internal.equations.Gate;
import org.sluice.internal.equations.Kernel;
import org.sluice.internal.equations.Term;
import org.sluice.internal.methods.moments.LengthFunction.Change;
import org.sluice.internal.model.Feature;
import org.sluice.internal.model.Model;
import org.sluice.internal.model.Queue;
import org.sluice.internal.model.Replay;
import org.sluice.internal.model.Schedule;
import org.sluice.internal.model.Speed;
import org.sluice.internal.model.Timeline;
import org.sluice.internal.numerics.Circuit;
import org.sluice.internal.problem.Piece;
import org.sluice.internal.problem.Problem;
import org.sluice.internal.process.Block;
import org.sluice.internal.process.BlockedTransfer;
import org.sluice.internal.process.Event;
import org.sluice.internal.process.Intensity;
import org.sluice.internal.process.NetworkProcess;
import org.sluice.internal.process.Profile;

/**
 * The equations of the means m and the covariances C, as a {@link Circuit}. With each branch's rate
 * r and its jump s, they are exactly
 *
 * <pre>dm/dt = sum s E[r]        dC/dt = sum (s Cov(r, n)' + Cov(r, n) s' + s s' E[r])</pre>
 *
 * <p>They are closed by regression. Each factor of r is a {@link Variate}: its mean under one
 * count's distribution, and its slope on that count. The distribution comes from a {@link Closure},
 * or for {@code marginal} from the queue's own forward equations.
 */
public final class MomentEquations {
  /** A service time has this many phases, and one more for each server, up to the next number. */
  private static final int MIN_PHASES = 8;

  private static final int MAX_PHASES = 32;

  /** In a larger network the busy servers are no nodes, which saves three covariances in four. */
  private static final int MAX_BENT = 100;

  /** How fast a load follows its flows. */
  private static final double FOLLOWING = 4;

  final Counts counts;
  final Gates gates;
  public final Circuit circuit;
  private final Covariances covariances;
  private final Model model;
  private final List<Map<Kernel, Slot>> slots = new ArrayList<>();
  private final Map<Expected, Variate> expected = new HashMap<>();
  final Map<Block, ServiceMemory> memories = new LinkedHashMap<>();
  private final List<Firing> firings = new ArrayList<>();

  /** A branch of an event, whose customer may come to wait for a transfer. */
  private record Way(Event event, Branch branch, @Nullable BlockedTransfer waits) {}

  /** A change to a node that depends on the length, by one of a branch's kernels. */
  private record Move(int kernel, int node, Change change) {}

  private record Expected(int queue, LengthFunction function, boolean remembered) {}

  /** A flow of customers, and what each adds to each node. */
  private record Firing(double weight, int rate, Map<Integer, Double> jump) {}

  /** With {@code sources}, the queues' distributions and means come from the caller. */
  public MomentEquations(Problem problem, @Nullable IntFunction<Circuit.Formula> sources) {
    model = problem.model();
    List<Way> ways = ways(problem.compiled().process());
    // An adder's new length depends on all the runs, and has no covariance of this kind.
    counts =
        new Counts(problem.compiled(), sources == null, problem.compiled().uses(Feature.ADDER));
    circuit = counts.circuit;
    covariances = counts.covariances;
    for (int i = 0; i < model.size(); i++) {
      slots.add(new LinkedHashMap<>());
      if (sources != null) {
        counts.all.get(i).readFrom(sources.apply(i));
      }
    }
    gates =
        new Gates(
            counts,
            ways.stream().map(Way::waits).filter(Objects::nonNull).distinct().toList(),
            problem);
    for (int i = 0; i < model.size(); i++) {
      Queue queue = model.queue(i);
      if (ownsServers(i, problem.compiled())
          && (model.size() <= MAX_BENT || queue.serviceTime() != null)) {
        count(i).followBusy(i, Timeline.greatest(queue.service().nominal(), problem.until()));
      }
    }
    ways.forEach(this::add);
  }

  /**
   * Adds a Poisson flow that is no event of the process, with what each of its customers adds to
   * each node.
   */
  void addFlow(Variate rate, Map<Integer, Double> jump) {
    firings.add(new Firing(1, rate.mean(), jump));
    jump.forEach((node, size) -> covariances.drift(node).add(size, rate));
    covariances.addNoise(jump, 1, Circuit.ONE, rate.mean());
    jump.forEach(
        (queue, size) -> {
          if (queue < model.size() && count(queue).busy >= 0) {
            int slope = count(queue).regress(LengthFunction.Busy.SERVERS).slope();
            covariances.drift(count(queue).busy).addDeviation(size, slope, rate);
            jump.forEach(
                (node, other) ->
                    covariances.addNoise(
                        count(queue).busy, node, size * other, slope, rate.mean()));
          }
        });
  }

  /**
   * Whether a queue has a finite number of servers, and its length alone says how many are busy.
   */
  private boolean ownsServers(int index, Compiled compiled) {
    Schedule servers = model.queue(index).servers();
    return !servers.is(Queue.UNLIMITED)
        && !servers.reads()
        && !model.queue(index).service().is(0)
        && Stream.of(Feature.GROUPS, Feature.LIMIT, Feature.BLOCK)
            .noneMatch(feature -> compiled.features().at(feature, index));
  }

  private static List<Way> ways(NetworkProcess process) {
    List<Way> ways = new ArrayList<>();
    Branches.forEach(
        process,
        new Branches.Sink() {
          @Nullable BlockedTransfer entering;

          @Override
          public void accept(Event event, Branch branch) {
            ways.add(new Way(event, branch, entering));
            entering = null;
          }

          @Override
          public void waits(Event event, Branch branch, BlockedTransfer transfer) {
            if (transfer.kind() == BlockedTransfer.Kind.BLOCKED) {
              ways.add(new Way(event, branch, transfer));
            } else {
              entering = transfer;
            }
          }
        });
    return ways;
  }

  private void add(Way way) {
    Branch branch = way.branch;
    Block clock = way.event.clock();
    ServiceMemory memory =
        clock instanceof Block.WorkLeft || clock instanceof Block.NextArrival
            ? memory(clock)
            : null;
    int scale = Circuit.ONE;
    List<Variate> inputs = new ArrayList<>();
    boolean remembered = memory == null;
    for (Term.Input input : branch.inputs()) {
      Variate factor = gates.of(input);
      if (memory != null
          && input.equals(Gate.of(Gate.Kind.SERVING, requireNonNull(clock).queue()))) {
        factor = covariances.combination().add(1, factor).add(1, memory.excess).build();
        remembered = true;
      }
      if (factor.slopes().isEmpty()) {
        scale = circuit.times(scale, factor.mean());
      } else {
        inputs.add(factor);
      }
    }
    if (clock instanceof Block.NextArrival && memory != null) {
      inputs.add(covariances.combination().add(1, Variate.ONE).add(1, memory.excess).build());
      remembered = true;
    }
    new Factors(
            way,
            scale,
            inputs,
            memory,
            remembered ? -1 : branch.placeOf(requireNonNull(clock).queue()))
        .add();
  }

  /** One branch's factors, from which its terms in the equations are made. */
  private final class Factors {
    final Way way;
    final Branch branch;
    final int scale;
    final List<Variate> inputs;
    final @Nullable ServiceMemory memory;

    /** Which kernel ends a service that has a memory, or -1. */
    final int ending;

    Factors(Way way, int scale, List<Variate> inputs, @Nullable ServiceMemory memory, int ending) {
      this.way = way;
      this.scale = scale;
      this.inputs = inputs;
      this.memory = memory;
      this.ending = ending;
      branch = way.branch;
    }

    /**
     * The product of all the factors but one kernel's, with some kernels' weights times their
     * changes.
     */
    Variate product(int without, Move... moves) {
      List<Variate> factors = new ArrayList<>(inputs);
      for (int k = 0; k < branch.kernels().length; k++) {
        Change change = Change.NONE;
        for (Move move : moves) {
          change = move.kernel != k ? change : change == Change.NONE ? move.change : Change.SQUARED;
        }
        if (k != without && (change != Change.NONE || !branch.kernels()[k].certain())) {
          factors.add(
              expect(branch.queues()[k], branch.kernels()[k], change, k == ending ? memory : null));
        }
      }
      return covariances.product(factors);
    }

    void add() {
      Variate rate = product(-1);
      Map<Integer, Double> jump = new TreeMap<>();
      List<Move> moves = new ArrayList<>();
      boolean blocked = way.waits != null && way.waits.kind() == BlockedTransfer.Kind.BLOCKED;
      for (int k = 0; k < branch.kernels().length && !blocked; k++) {
        Kernel kernel = branch.kernels()[k];
        int queue = branch.queues()[k];
        Variate change =
            kernel.effect() == null ? rate : product(-1, new Move(k, queue, Change.LENGTH));
        double size = kernel.effect() == null ? kernel.shift() : 1;
        if (kernel.effect() == null) {
          jump.merge(queue, size, Double::sum);
        } else {
          moves.add(new Move(k, queue, Change.LENGTH));
          covariances.drift(queue).add(branch.rate(), scale, change);
          firings.add(
              new Firing(
                  kernel.joins() ? branch.rate() : -branch.rate(),
                  circuit.times(scale, change.mean()),
                  Map.of(queue, kernel.joins() ? 1.0 : -1.0)));
        }
        if (count(queue).busy >= 0 && (kernel.effect() != null || kernel.shift() != 0)) {
          moves.add(new Move(k, count(queue).busy, Change.BUSY));
          covariances
              .drift(count(queue).busy)
              .addDeviation(branch.rate(), scale, product(-1, moves.get(moves.size() - 1)));
        }
        Integer waiting = gates.lines.pooled.get(queue);
        if (waiting != null && (kernel.joins() || kernel.counts().abandoned() > 0)) {
          jump.merge(waiting, (double) kernel.shift(), Double::sum);
        }
        if (!kernel.idle()) {
          note(k, rate, size, change);
        }
      }
      BlockedTransfer moving =
          way.event.intensity() instanceof Intensity.Ready ready ? ready.transfer() : null;
      addTo(jump, way.waits, 1);
      addTo(jump, moving, -1);
      jump.forEach((node, size) -> covariances.drift(node).add(branch.rate() * size, scale, rate));
      firings.add(new Firing(branch.rate(), circuit.times(scale, rate.mean()), Map.copyOf(jump)));
      // A replayed log is the same in every run, and a line has the noise of its transfers.
      if (moving == null && !(way.event.rate() instanceof Replay)) {
        if (memory != null) {
          jump.put(memory.node, memory.jump);
        }
        addNoise(rate, jump, moves);
      }
    }

    void addTo(Map<Integer, Double> jump, @Nullable BlockedTransfer transfer, double size) {
      Integer node = transfer == null ? null : gates.lines.nodes.get(transfer);
      if (node != null) {
        jump.merge(node, size, Double::sum);
      }
    }

    void addNoise(Variate rate, Map<Integer, Double> jump, List<Move> moves) {
      double weight = branch.rate();
      covariances.addNoise(jump, weight, scale, rate.mean());
      for (Move move : moves) {
        int change = product(-1, move).mean();
        jump.forEach(
            (node, size) ->
                covariances.addNoise(
                    move.node, node, weight * size * (node == move.node ? 2 : 1), scale, change));
        for (Move other : moves) {
          if (move.node <= other.node
              && covariances.integrated(covariances.of(move.node, other.node))) {
            covariances.addNoise(
                move.node, other.node, weight, scale, product(-1, move, other).mean());
          }
        }
      }
    }

    void note(int k, Variate rate, double size, Variate change) {
      Slot slot =
          slots
              .get(branch.queues()[k])
              .computeIfAbsent(branch.kernels()[k], kernel -> new Slot(kernel, circuit));
      slot.acting.add(branch.rate(), scale, rate.mean());
      slot.changing.add(branch.rate() * size, scale, change.mean());
      Variate others = product(k);
      slot.others.add(branch.rate(), scale, others);
      if (k == ending) {
        slot.tilting.add(
            branch.rate(), circuit.times(scale, others.mean()), requireNonNull(memory).tilt);
      }
    }
  }

  /**
   * A kernel's weight times a change. Its part of a service's memory is as its part of the
   * services.
   */
  private Variate expect(int queue, Kernel kernel, Change change, @Nullable ServiceMemory memory) {
    Queue own = model.queue(queue);
    LengthFunction function =
        new LengthFunction.OfKernel(
            change == Change.NONE ? kernel.weightAlone() : kernel, own, change);
    Expected key = new Expected(queue, function, memory != null);
    Variate value = expected.get(key);
    if (value != null) {
      return value;
    }
    boolean serves =
        change == Change.NONE
            && kernel.low() == 1
            && kernel.endless()
            && (kernel.factors().isEmpty()
                ? own.servers().is(1) && own.speed().equals(Speed.STEADY)
                : kernel.factors().size() == 1
                    && kernel.factors().get(0).profile().kind() == Profile.Kind.SERVING);
    value = serves ? gates.servers.serving(queue) : counts.expect(queue, function);
    if (memory != null) {
      int part =
          serves
              ? Circuit.ONE
              : circuit.apply(
                  in -> in[0] / Math.hypot(in[1], 1e-3),
                  value.mean(),
                  gates.servers.serving(queue).mean());
      value = covariances.combination().add(1, value).add(1, part, memory.excess).build();
    }
    expected.put(key, value);
    return value;
  }

  private ServiceMemory memory(Block clock) {
    ServiceMemory memory = memories.get(clock);
    if (memory != null) {
      return memory;
    }
    int index = clock.queue();
    if (clock instanceof Block.WorkLeft work) {
      Queue queue = model.queue(index);
      Variate busy = gates.servers.inService(index);
      boolean own = counts.stations.staffOf(index) == null && !queue.servers().reads();
      boolean even =
          own && queue.speed().equals(Speed.STEADY) && counts.stations.groupsOf(index).length == 0;
      int pace =
          even
              ? Circuit.ONE
              : circuit.apply(
                  in -> (Math.abs(in[0]) + 1e-9) / (Math.abs(in[1]) + 1e-9),
                  gates.servers.serving(index).mean(),
                  busy.mean());
      // Only with many servers does the shape of the distribution show in the mean.
      double servers = counts.stations.servers(index).nominal().at(0);
      int phases = (int) Math.min(MAX_PHASES, MIN_PHASES + servers);
      memory =
          new ServiceMemory(
              covariances,
              index,
              work.distribution(),
              phases,
              busy,
              count(index).busy >= 0 ? count(index) : null,
              pace);
    } else {
      int site = model.behind(index).findFirst().orElseThrow();
      memory =
          new ServiceMemory(
              covariances,
              site,
              ((Block.NextArrival) clock).distribution(),
              MIN_PHASES,
              Variate.ONE,
              null,
              Circuit.ONE);
    }
    memories.put(clock, memory);
    return memory;
  }

  /**
   * Completes the equations. Nothing may be added after this but values that describe the solution.
   */
  public void finish() {
    followLoads();
    List<Variate> drifts = covariances.choose();
    for (int i = 0; i < model.size(); i++) {
      for (int other :
          count(i).busy < 0 ? Set.<Integer>of() : covariances.kept(count(i).busy).keySet()) {
        if (other != i && other < model.size()) {
          count(i).limitCovariance(other, counts.means.get(other));
        }
      }
    }
    covariances.finish(drifts);
    for (int node = 0; node < counts.means.size(); node++) {
      circuit.setDerivative(counts.means.get(node), drifts.get(node).mean());
    }
    for (int i = 0; i < slots.size(); i++) {
      for (Slot slot : slots.get(i).values()) {
        slot.finish(covariances, i, count(i).bent);
      }
    }
  }

  /**
   * A count's load is the ratio at which its shape would balance the flows up and down. It follows
   * that ratio in about the time that the count takes to move by its spread, so the closures need
   * no iteration between them.
   */
  private void followLoads() {
    Map<Integer, List<Firing>> byNode = new HashMap<>();
    firings.forEach(
        firing ->
            firing
                .jump
                .keySet()
                .forEach(
                    node -> byNode.computeIfAbsent(node, key -> new ArrayList<>()).add(firing)));
    for (Count count : counts.all) {
      if (count.load == Circuit.ONE) {
        continue;
      }
      Set<Integer> nodes = new TreeSet<>();
      count
          .value
          .slopes()
          .forEach((node, slope) -> nodes.addAll(slope == Circuit.ONE ? Set.of(node) : Set.of()));
      Set<Firing> seen = Collections.newSetFromMap(new IdentityHashMap<>());
      Circuit.Sum up = circuit.sum();
      Circuit.Sum down = circuit.sum();
      for (int node : nodes) {
        for (Firing firing : byNode.getOrDefault(node, List.of())) {
          double change =
              seen.add(firing)
                  ? nodes.stream().mapToDouble(own -> firing.jump.getOrDefault(own, 0.0)).sum()
                  : 0;
          (change > 0 ? up : down).add(Math.abs(change) * firing.weight, firing.rate);
        }
      }
      circuit.setDerivative(
          count.load,
          circuit.apply(
              in ->
                  FOLLOWING
                      * (Math.max(0, in[0] * in[1]) * (1 - in[4])
                          - Math.max(0, in[2] * in[3]) * in[4])
                      / Math.pow(1 + Math.abs(in[5]), 0.75),
              up.build(),
              count.regress(Shape.LEAVING).mean(),
              down.build(),
              count.regress(Shape.ROOM).mean(),
              count.load,
              count.variance));
    }
  }

  public Count count(int queue) {
    return counts.all.get(queue);
  }

  public Collection<Slot> slots(int queue) {
    return slots.get(queue).values();
  }

  public void setTime(double time, Piece piece) {
    counts.setTime(piece.moment(time), piece.within());
  }

  /** Whether the equations change with time even where no schedule does. */
  public boolean looksAhead() {
    return model.queues().stream().anyMatch(Deadline::looksAhead);
  }

  /** For a caller who has the distributions. */
  public void setMean(int queue, double mean) {
    circuit.set(counts.means.get(queue), mean);
  }

  /**
   * Gives a queue this variance and no covariance, in a state whose part for the circuit begins at
   * {@code offset}.
   */
  public void reset(int queue, double variance, double[] state, int offset) {
    covariances
        .kept(queue)
        .forEach(
            (node, value) -> {
              if (covariances.integrated(value)) {
                state[offset + circuit.placeOf(value)] = node == queue ? variance : 0;
              }
            });
  }

  /** As of the last evaluation. */
  public double variance(int queue) {
    return circuit.get(count(queue).variance);
  }

  /**
   * How often admitted arrivals find each length, as of the last evaluation, if the queue has this
   * distribution.
   */
  public LengthDistribution found(int queue, LengthDistribution distribution, double mean) {
    Count count = count(queue);
    double variance = circuit.get(count.variance);
    double[] found = new double[distribution.cells()];
    for (Slot slot : slots(queue)) {
      for (int cell = 0; slot.kernel.joins() && cell < found.length; cell++) {
        int length = (distribution.edge(cell) + distribution.edge(cell + 1) - 1) / 2;
        // The regression is not trusted far out in the tail.
        double deviation =
            (length - mean)
                / Math.sqrt(1 + (length - mean) * (length - mean) / (25 * Math.abs(variance) + 1));
        double rate =
            distribution.mass(cell)
                * slot.kernel.weight(length, count.time(), count.within())
                * Math.max(0, slot.rate() + (slot.slope(variance) + slot.tilt()) * deviation);
        slot.kernel.findings(
            model.queue(queue), length, others -> found[distribution.cellOf(others)] += rate);
      }
    }
    return distribution.with(found);
  }
}
