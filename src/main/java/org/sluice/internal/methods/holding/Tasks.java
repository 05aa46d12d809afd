package org.sluice.internal.methods.holding;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hipparchus.special.Gamma;
import org.sluice.internal.equations.Hop;
import org.sluice.internal.model.Distribution;
import org.sluice.internal.model.Queue;
import org.sluice.internal.process.BlockedTransfer;
import org.sluice.internal.process.Features;
import org.sluice.internal.process.Flow;
import org.sluice.internal.process.Region;
import org.sluice.internal.util.Doubles;

/**
 * The tasks of one branch of a fork: how many are at each queue that they can reach. They take
 * their fraction of whatever leaves a queue.
 *
 * <p>Counting customers back from the newest, the probability that the u-th still has a task here
 * is taken to be flat and then to fall exponentially. The flat part is mostly the backlog, which is
 * served in order. The rest has the spread of the services in steady state, tilted by the integral
 * O of that probability squared: {@code dO/dt = starts - 2 hazard O}, which is exact for
 * exponential servers without a line.
 */
final class Tasks {
  /** Of w who wait, {@code w / sqrt(1 + w / this)} count as random. */
  private static final double RANDOM_LINE = 4;

  /** The squared coefficient of variation of the time in a fork within the branch. */
  private static final double NESTED_VARIABILITY = 0.6;

  private static final double EPSILON = 1e-12;

  /** Fewer than this are as good as none, where customers can pass in no time. */
  private static final double PASSING = 1e-2;

  /** How many of the fork's branches are just like this one. */
  final int copies;

  private final BlockingContext context;
  private final int[] queues;

  /**
   * The blocked transfers at entrances that tasks come to, outermost first. They count after the
   * queues.
   */
  private final List<BlockedTransfer> transfers = new ArrayList<>();

  private final List<List<Hop.Rated>> inflows;

  /** The hops of tasks just sent, and those out of each queue and blocked transfer. */
  private final List<Move> sent;

  private final List<List<Move>> moves = new ArrayList<>();

  /** {@code to} is the place that it leads to, or -1 if the task ends there. */
  private record Move(Hop.Rated rated, int to) {}

  private final int first;
  private final int overlap;
  private final int doomed;
  private final double[] fractions;
  private final double[] derivatives;

  /** The rates at which tasks end, are lost, and end as they are sent. */
  double ending;

  private double lost;
  private double atOnce;
  private double starts;
  private double inService;

  /** The probability is {@code height} up to {@code flat}, and then falls over {@code fall}. */
  double flat;

  double fall;
  double height;

  Tasks(BlockingContext context, BlockedTransfer transfer, int copies) {
    this.context = context;
    this.copies = copies;
    Features features = context.table.process().features();
    List<Hop.Rated> sending = context.hops(hop -> transfer.equals(hop.by()) && hop.from() < 0);
    Set<Object> reached = new LinkedHashSet<>();
    for (List<Hop.Rated> edge = sending; !edge.isEmpty(); ) {
      List<Object> fresh = new ArrayList<>();
      for (Hop.Rated rated : edge) {
        Hop hop = rated.hop();
        boolean enters = hop.end() != Hop.End.LOST && hop.end() != Hop.End.BLOCKED;
        if (enters && !features.counts(hop.to()) && reached.add(target(hop))) {
          fresh.add(target(hop));
        }
      }
      edge = context.hops(hop -> fresh.contains(source(hop)));
    }
    queues =
        reached.stream().filter(Integer.class::isInstance).mapToInt(Integer.class::cast).toArray();
    for (Region region : Region.of(context.model)) {
      for (Object place : reached) {
        if (place instanceof BlockedTransfer own && own.from() == region.entrance()) {
          transfers.add(own);
        }
      }
    }
    inflows = transfers.stream().map(context::hopsInto).toList();
    List<Object> places =
        Stream.<Object>concat(IntStream.of(queues).boxed(), transfers.stream()).toList();
    sent = movesOf(sending, places);
    for (Object place : places) {
      List<Hop.Rated> out =
          context.hops(hop -> place.equals(source(hop)) && hop.end() != Hop.End.BLOCKED);
      moves.add(movesOf(out, places));
    }
    first = context.claim(places.size());
    overlap = context.claim(1);
    doomed = context.claim(1);
    fractions = new double[places.size()];
    derivatives = new double[places.size()];
  }

  private static List<Move> movesOf(List<Hop.Rated> hops, List<Object> places) {
    return hops.stream().map(hop -> new Move(hop, places.indexOf(target(hop.hop())))).toList();
  }

  /** A queue's index, or a blocked transfer at an entrance. */
  private static Object source(Hop hop) {
    BlockedTransfer by = hop.by();
    return by != null && by.kind() == BlockedTransfer.Kind.ENTRANCE ? by : (Object) hop.from();
  }

  private static Object target(Hop hop) {
    BlockedTransfer into = hop.into();
    return into == null ? (Object) hop.to() : into;
  }

  int[] queues() {
    return queues;
  }

  /** The fraction of the fork's customers who have lost their task here. */
  double failing(double[] state, double unfinished) {
    return Math.max(0, Math.min(1, state[doomed] / unfinished));
  }

  /** Works out the flows and the shape, when tasks are sent at this rate. */
  void follow(double[] state, double sending) {
    lost = 0;
    Arrays.fill(derivatives, 0);
    for (int k = 0; k < queues.length; k++) {
      boolean fork = context.model.queue(queues[k]).fork();
      double present = Math.abs(state[queues[k]]) + (fork ? PASSING : EPSILON);
      fractions[k] = BlockingContext.withinOne(state[first + k] / present);
      double[] flows = context.flows(queues[k]);
      double unserved =
          flows[Flow.ABANDONMENT.index()]
              + Math.max(0, flows[Flow.REMOVAL.index()])
              + (fork ? flows[Flow.LOSS.index()] : 0);
      derivatives[k] = -fractions[k] * (flows[Flow.THROUGHPUT.index()] + unserved);
      lost += fractions[k] * unserved;
    }
    atOnce = sending;
    for (Move move : sent) {
      atOnce -= arrive(move, context.rate(move.rated));
    }
    for (int k = 0; k < derivatives.length; k++) {
      if (k >= queues.length) {
        pass(k, state);
      }
      for (Move move : moves.get(k)) {
        double rate = context.rate(move.rated) * fractions[k];
        arrive(move, rate);
        lost -= move.rated.hop().served() ? 0 : rate;
      }
    }
    ending = sending - Doubles.sum(derivatives);
    shape(state, sending);
  }

  /**
   * Most go straight through a blocked transfer that is nearly empty, in the mix in which they come
   * to it.
   */
  private void pass(int k, double[] state) {
    BlockedTransfer transfer = transfers.get(k - queues.length);
    double coming = derivatives[k] / (context.rate(inflows.get(k - queues.length)) + Doubles.TINY);
    double present = Math.abs(context.waiting(transfer, state)) + PASSING;
    fractions[k] = BlockingContext.withinOne((state[first + k] + PASSING * coming) / present);
    derivatives[k] -= fractions[k] * context.value(context.gate(transfer));
  }

  /** Returns how much of the flow gets into a queue of the branch. */
  private double arrive(Move move, double rate) {
    Hop hop = move.rated.hop();
    double turnedAway =
        hop.end() == Hop.End.LOST
            ? 1
            : hop.end() == Hop.End.OFFERED ? Math.max(0, context.drift.full(hop.to())) : 0;
    lost += rate * turnedAway;
    if (move.to < 0) {
      return 0;
    }
    derivatives[move.to] += rate * (1 - turnedAway);
    return rate * (1 - turnedAway);
  }

  private void shape(double[] state, double sending) {
    double backlog = 0;
    double random = EPSILON;
    double variance = EPSILON * EPSILON;
    inService = EPSILON;
    for (int k = 0; k < queues.length; k++) {
      Queue queue = context.model.queue(queues[k]);
      double occupied = Math.max(0, context.occupied(queues[k], state));
      double line = Math.max(0, state[queues[k]] - occupied);
      double serving = Math.max(0, fractions[k]) * occupied;
      double loose = Math.max(0, fractions[k]) * line / Math.sqrt(1 + line / RANDOM_LINE);
      Distribution distribution = queue.serviceTime();
      double variability =
          queue.fork() ? NESTED_VARIABILITY : distribution == null ? 1 : distribution.variability();
      inService += serving;
      random += serving + loose;
      backlog += Math.max(0, fractions[k]) * line - loose;
      variance +=
          variability * serving * serving
              + loose * loose
              + 2 * serving * loose / Math.max(1, occupied);
    }
    for (int k = queues.length; k < derivatives.length; k++) {
      double line = Math.max(0, state[first + k]);
      double loose =
          line
              / Math.sqrt(
                  1 + Math.max(0, state[transfers.get(k - queues.length).from()]) / RANDOM_LINE);
      random += loose;
      backlog += line - loose;
      variance += loose * loose;
    }
    double waiting = backlog + random - inService;
    double lined = waiting / (1 + waiting);
    double entering = sending - atOnce;
    starts =
        (lined * (ending - atOnce) + (1 - lined) * entering)
            * (sending > 0 ? entering / sending : 1);
    double tilt =
        1
            + (Math.max(0.01, Math.min(2, (2 * state[overlap] + EPSILON) / inService)) - 1)
                * inService
                / random;
    double steadyOverlap =
        overlapOfGamma(Math.max(0.05, Math.min(1000, random * random / variance)));
    double squared =
        steadyOverlap * tilt / (steadyOverlap * tilt + (1 - steadyOverlap) * (2 - tilt));
    height = Math.min(1, 2 * squared);
    flat = backlog / height + Math.max(0, 2 * squared - 1) * random;
    fall = Math.max(EPSILON, squared < 0.5 ? random / height : 2 * (1 - squared) * random);
  }

  /** The mean of the lesser of two gamma times with this shape, over the mean of one. */
  private static double overlapOfGamma(double shape) {
    return 1
        - Math.exp(Gamma.logGamma(shape + 0.5) - Gamma.logGamma(shape + 1)) / Math.sqrt(Math.PI);
  }

  /** {@code leaving} is the rate at which each of the fork's customers leaves it. */
  void write(double[] state, double[] out, double leaving) {
    System.arraycopy(derivatives, 0, out, first, derivatives.length);
    out[overlap] = starts - 2 * Math.max(0, ending - atOnce) / inService * state[overlap];
    out[doomed] = lost - leaving * state[doomed];
  }
}
