package org.sluice.internal.methods.moments;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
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
import org.sluice.internal.methods.moments.Factors.Way;
import org.sluice.internal.methods.moments.LengthFunction.Change;
import org.sluice.internal.model.Feature;
import org.sluice.internal.model.Model;
import org.sluice.internal.model.Queue;
import org.sluice.internal.model.Schedule;
import org.sluice.internal.model.Speed;
import org.sluice.internal.model.Timeline;
import org.sluice.internal.numerics.Circuit;
import org.sluice.internal.problem.Piece;
import org.sluice.internal.problem.Problem;
import org.sluice.internal.process.Block;
import org.sluice.internal.process.BlockedTransfer;
import org.sluice.internal.process.Event;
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

  final Counts counts;
  final Gates gates;
  public final Circuit circuit;
  private final Covariances covariances;
  private final Model model;
  private final List<Map<Kernel, Slot>> slots = new ArrayList<>();
  private final Map<Expected, Variate> expected = new HashMap<>();
  final Map<Block, ServiceMemory> memories = new LinkedHashMap<>();
  final Loads loads = new Loads();

  private record Expected(int queue, LengthFunction function, boolean remembered) {}

  /** With {@code sources}, the queues' distributions and means come from the caller. */
  public MomentEquations(Problem problem, @Nullable IntFunction<Circuit.Formula> sources) {
    model = problem.model();
    List<Way> ways = ways(problem.compiled());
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
    loads.add(1, rate.mean(), jump);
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

  private static List<Way> ways(Compiled compiled) {
    List<Way> ways = new ArrayList<>();
    Branches.forEach(
        compiled,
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
    Branch branch = way.branch();
    Block clock = way.event().clock();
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
            this,
            way,
            scale,
            inputs,
            memory,
            remembered ? -1 : branch.placeOf(requireNonNull(clock).queue()))
        .add();
  }

  /**
   * A kernel's weight times a change. Its part of a service's memory is as its part of the
   * services.
   */
  Variate expect(int queue, Kernel kernel, Change change, @Nullable ServiceMemory memory) {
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
              pace,
              counts.stations.servers(index).varies());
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
              Circuit.ONE,
              false);
    }
    memories.put(clock, memory);
    return memory;
  }

  /**
   * Completes the equations. Nothing may be added after this but values that describe the solution.
   */
  public void finish() {
    counts.all.stream()
        .filter(count -> count.load != Circuit.ONE)
        .forEach(count -> loads.follow(circuit, count));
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

  public Count count(int queue) {
    return counts.all.get(queue);
  }

  Slot slot(int queue, Kernel kernel) {
    return slots.get(queue).computeIfAbsent(kernel, key -> new Slot(kernel, circuit));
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
