package org.sluice.internal.equations;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.model.Batch;
import org.sluice.internal.model.Constant;
import org.sluice.internal.model.Dispatcher;
import org.sluice.internal.model.Model;
import org.sluice.internal.model.Queue;
import org.sluice.internal.model.Routing;
import org.sluice.internal.model.Signal;

/**
 * The rates of a small network of single servers, routes, and signals that remove one customer.
 * They are those of its {@link TermTable}, read straight from the model, because a sweep would
 * spend longer on flattening each point's events than on solving it. With r for how busy each queue
 * is,
 *
 * <pre>dx_i/dt = (c_2i + sum of its terms) - (c_2i+1 + sum of its terms) r_i</pre>
 *
 * <p>where a term is a rate times the r of its source. The even sums are the {@link #joining}
 * rates, and the odd ones the {@link #leaving} rates.
 */
public final class PlainNetwork {
  /** Larger networks have loops that are long enough by themselves. One bit stands for each. */
  public static final int MAX_QUEUES = 48;

  private static final double ROUNDING = 1e-12;

  private final double[] initial;
  private final double[] constants;

  /** Where each sum's terms begin, and the end of the last. */
  private final int[] start;

  private final int[] sources;
  private final double[] rates;

  /** The queues from which service takes some customers out of the network. */
  private long exits;

  /** The network's rates, or null if it is of another kind. */
  public static @Nullable PlainNetwork of(Model model) {
    int size = model.size();
    if (size > MAX_QUEUES
        || !model.groups().isEmpty()
        || !model.transitions().isEmpty()
        || model.loops().any()
        || model.startsSteady()) {
      return null;
    }
    // Each count stands two places on, so that filling the sums leaves their starts behind.
    int[] counts = new int[2 * size + 2];
    return countRoutes(model, counts) && countSignals(model, counts) && splitsOnly(model)
        ? new PlainNetwork(model, counts)
        : null;
  }

  /** A queue that feeds or signals itself has a kernel of its own, and is not plain. */
  private static boolean countRoutes(Model model, int[] counts) {
    for (int i = 0; i < model.size(); i++) {
      if (!model.queue(i).plain()) {
        return false;
      }
      for (int target : model.queue(i).next().targets()) {
        if (target == i || target >= model.size()) {
          return false;
        }
        counts[joining(target) + 2]++;
      }
    }
    return true;
  }

  private static boolean countSignals(Model model, int[] counts) {
    for (Signal signal : model.signals()) {
      if (!(signal.rate() instanceof Constant)
          || !(signal.effect() instanceof Batch batch && batch.single())
          || signal.move().size() > 0
          || signal.from() == signal.to()) {
        return false;
      }
      counts[leaving(signal.to()) + 2] += signal.from() == Signal.OUTSIDE ? 0 : 1;
    }
    return true;
  }

  private static boolean splitsOnly(Model model) {
    for (Dispatcher dispatcher : model.dispatchers()) {
      if (!(dispatcher.arrivals() instanceof Constant)
          || dispatcher.interarrivalTime() != null
          || !(dispatcher.rule() instanceof Dispatcher.Split split)
          || split.routing().steered()) {
        return false;
      }
    }
    return true;
  }

  private PlainNetwork(Model model, int[] counts) {
    start = counts;
    for (int k = 1; k < start.length; k++) {
      start[k] += start[k - 1];
    }
    sources = new int[start[start.length - 1]];
    rates = new double[sources.length];
    initial = new double[model.size()];
    constants = new double[2 * model.size()];
    double[] signalled = new double[model.size()];
    for (Signal signal : model.signals()) {
      if (signal.from() == Signal.OUTSIDE) {
        constants[leaving(signal.to())] += signal.rate().at(0);
      } else {
        signalled[signal.from()] += signal.probability();
      }
    }
    double[] perShare = new double[model.size()];
    for (int i = 0; i < initial.length; i++) {
      perShare[i] = read(model.queue(i), i, signalled[i]);
    }
    for (Signal signal : model.signals()) {
      if (signal.from() != Signal.OUTSIDE) {
        add(leaving(signal.to()), signal.from(), perShare[signal.from()] * signal.probability());
      }
    }
    for (Dispatcher dispatcher : model.dispatchers()) {
      Routing split = ((Dispatcher.Split) dispatcher.rule()).routing();
      double rate = dispatcher.arrivals().at(0) / whole(split.total());
      for (int k = 0; k < split.size(); k++) {
        constants[joining(split.targets()[k])] += rate * split.probabilities()[k];
      }
    }
  }

  /** Returns the rate at which the busy queue sends customers a way that has probability 1. */
  private double read(Queue queue, int i, double signalled) {
    double service = queue.service().at(0);
    Routing next = queue.next();
    double routed = next.total();
    double rate = service / whole(routed + signalled);
    initial[i] = queue.initial();
    constants[joining(i)] += queue.arrivals().at(0);
    constants[leaving(i)] += service;
    exits |= (service > 0 && routed < 1 - ROUNDING) ? 1L << i : 0;
    for (int k = 0; k < next.size(); k++) {
      add(joining(next.targets()[k]), i, rate * next.probabilities()[k]);
    }
    return rate;
  }

  /** Probabilities that sum to 1 but for rounding are shares of their sum. */
  private static double whole(double sum) {
    return sum <= 1 - ROUNDING ? 1 : sum;
  }

  private void add(int sum, int source, double rate) {
    int term = start[sum + 1]++;
    sources[term] = source;
    rates[term] = rate;
  }

  /** The sum that is the rate at which customers join the queue. */
  public static int joining(int queue) {
    return 2 * queue;
  }

  /** The sum that is the rate at which they leave it while it is busy. */
  public static int leaving(int queue) {
    return 2 * queue + 1;
  }

  public int size() {
    return initial.length;
  }

  public double[] initial() {
    return initial;
  }

  /** The part of each sum that does not depend on the queues. */
  public double[] constants() {
    return constants;
  }

  /** Where the sum's terms begin, and those of the one before it end. */
  public int start(int sum) {
    return start[sum];
  }

  public int source(int term) {
    return sources[term];
  }

  /** The rate of each term. */
  public double[] rates() {
    return rates;
  }

  public double rate(int sum, double[] busy) {
    double rate = constants[sum];
    for (int k = start[sum]; k < start[sum + 1]; k++) {
      rate += rates[k] * busy[sources[k]];
    }
    return rate;
  }

  /** Whether the two differ only in their numbers. */
  public boolean alike(PlainNetwork other) {
    return Arrays.equals(start, other.start) && Arrays.equals(sources, other.sources);
  }

  /** Whether service alone gives every customer a way out. */
  public boolean drains() {
    long drained = exits;
    long before;
    do {
      before = drained;
      for (int i = size() - 1; i >= 0; i--) {
        for (int k = start[joining(i)]; k < start[joining(i) + 1]; k++) {
          drained |= rates[k] > 0 ? ((drained >> i) & 1) << sources[k] : 0;
        }
      }
    } while (drained != before);
    return Long.bitCount(drained) == size();
  }
}
