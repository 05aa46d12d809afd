package org.sluice.internal.methods.moments;

import java.util.List;
import java.util.stream.IntStream;
import org.sluice.internal.equations.Kernel;
import org.sluice.internal.equations.Overdue;
import org.sluice.internal.model.Queue;
import org.sluice.internal.model.Schedule;
import org.sluice.internal.model.Timeline;
import org.sluice.internal.numerics.Circuit;
import org.sluice.internal.numerics.DelayLine;
import org.sluice.internal.util.Doubles;
import org.sluice.internal.util.Ints;

/**
 * Which of a queue's departures are late. One who leaves at t is late just if they were there a
 * deadline D before, so the fraction p* that is late follows from the distribution of the length
 * then:
 *
 * <pre>late flow(t) = E[serving(n) overdue(n)] at t - D, under the rates from then until t</pre>
 *
 * <p>The delay is a line of cells, each with the Pade approximant [1/2]. The present length gives
 * the fraction p instead. So a departure is late with probability {@code a overdue(n) + b}, where a
 * and b make that p* on average, and keep it between about 0 and 1.
 */
final class Deadline {
  private static final int CELLS = 12;

  private static final double FEW = 1e-6;

  /** The values a, b and 1 - a - b. */
  final int byLength;

  final int late;
  final int onTime;

  /** The fraction of the servers that will be serving someone overdue, a deadline from now. */
  private static final class Ahead implements LengthFunction {
    final Queue queue;
    final Overdue overdue;
    final double[] bounds;
    final double hold;
    int version = -1;
    double services;
    double working;

    Ahead(Queue queue, double hold) {
      this.queue = queue;
      this.hold = hold;
      overdue = new Overdue(queue);
      bounds = Timeline.bounds(schedules(), hold);
    }

    @Override
    public double at(int length, Count count) {
      if (version != count.version()) {
        version = count.version();
        lookAhead(count.time(), count.within());
      }
      double servers = count.servers();
      double busy =
          servers >= Queue.UNLIMITED
              ? length
              : Math.min(length, Math.max(1, servers)) / Math.max(1, servers);
      return length == 0 ? 0 : busy * overdue.probability(length, servers, services, working);
    }

    /** Sums the work that can be done within the deadline. A warm-up keeps the rates of time 0. */
    void lookAhead(double time, double within) {
      double end = time + queue.deadline();
      double work = 0;
      services = 0;
      for (double from = time; from < end; ) {
        int next = Doubles.floorIndex(bounds, from) + 1;
        double to = within == 0 || next == bounds.length ? end : Math.min(end, bounds[next]);
        double middle = within == 0 ? 0 : Math.min((from + to) / 2, Timeline.justBefore(hold));
        services += (to - from) * queue.service().at(middle);
        work += (to - from) * queue.service().at(middle) * queue.serversAt(middle);
        from = to;
      }
      working = work / (services + Doubles.TINY);
    }

    @Override
    public void bends(Count count, Ints lengths) {
      IntStream.of(overdue.bends(count.within())).forEach(lengths::add);
    }

    @Override
    public List<Schedule> schedules() {
      return overdue.schedules();
    }

    @Override
    public boolean smooth() {
      return looksAhead(queue);
    }
  }

  /**
   * {@code servers} is the value that holds the queue's, and the rates stay as they are from {@code
   * hold}.
   */
  Deadline(Circuit circuit, Count count, Queue queue, int servers, double hold) {
    int ahead = count.regress(new Ahead(queue, hold)).mean();
    int signal = DelayLine.chain(circuit, ahead, queue.deadline(), CELLS, state -> {});
    Kernel overdue = Kernel.SERVE.then(Kernel.weighted(new Overdue(queue)));
    LengthFunction busy = LengthFunction.Busy.SERVERS;
    LengthFunction lateNow =
        new LengthFunction.Product(
            busy, new LengthFunction.OfKernel(overdue, queue, LengthFunction.Change.NONE));
    Circuit.Block block =
        circuit.block(
            Deadline::mix,
            signal,
            servers,
            count.regress(busy).mean(),
            count.regress(lateNow).mean());
    byLength = block.output();
    late = block.output();
    onTime = circuit.sum().add(1, Circuit.ONE).add(-1, byLength).add(-1, late).build();
  }

  /** Whether the equations change with time between the edges of the queue's schedules. */
  static boolean looksAhead(Queue queue) {
    return queue.hasDeadline() && (queue.service().timed() || queue.servers().timed());
  }

  private static void mix(double[] in, double[] out) {
    double busy = Math.max(0, in[2]) + FEW;
    double wanted =
        Math.max(0, Math.min(1 + 5e-4, in[0] * (in[1] >= Queue.UNLIMITED ? 1 : in[1]) / busy));
    double now = Math.max(0, in[3] / busy);
    // Without the rounding of the kink, a would be the lesser of p* / p and (1 - p*) / (1 - p).
    double gap = (now - wanted) / (1e-3 + (now > wanted ? wanted : 1 - wanted));
    out[0] = 1 / (0.9 + Math.sqrt(gap * gap + 0.01));
    out[1] = wanted - out[0] * now;
  }
}
