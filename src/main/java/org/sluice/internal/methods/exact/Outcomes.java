package org.sluice.internal.methods.exact;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.model.Bag;
import org.sluice.internal.model.Effect;
import org.sluice.internal.model.Model;
import org.sluice.internal.outcome.Failure;
import org.sluice.internal.process.EffectOutcomes;
import org.sluice.internal.process.Event;
import org.sluice.internal.process.Flow;
import org.sluice.internal.process.Interpreter;
import org.sluice.internal.process.Machine;
import org.sluice.internal.process.NetworkProcess;
import org.sluice.internal.process.Removal;
import org.sluice.internal.process.Stations;
import org.sluice.internal.util.Work;

/**
 * Lists every way in which something can happen from one state. It runs the {@link Interpreter}
 * once for each sequence of choices, counting through the sequences like an odometer.
 */
public final class Outcomes implements Machine {
  private static final double NANOSECONDS_A_WAY = 350;

  /** A way with less than this probability ends where it is, which bounds a loop of immediates. */
  private static final double NEGLIGIBLE = 1e-30;

  private static final int MOST_WAYS = 5_000_000;

  /** A redraw that gives a length, or any from it on; its probability moves with the ensemble. */
  record Redrawn(Effect.Redraw law, int queue, int length, boolean orMore) {}

  /** Told of each flow and each end state, with its probability, times that of any redraw. */
  interface Listener {
    void flow(int queue, Flow flow, double customers, @Nullable Redrawn redrawn);

    /** A customer joins a queue, and finds this many others there. */
    void joined(int queue, int others, double probability, @Nullable Redrawn redrawn);

    void reached(int[] lengths, double probability, @Nullable Redrawn redrawn);
  }

  private final Model model;
  private final Stations stations;
  private final Interpreter interpreter;
  private final int[] tops;
  private final int[] lengths;
  private final EffectOutcomes struck = new EffectOutcomes();
  private final Listener listener;
  private int[] choices = new int[8];
  private int[] options = new int[8];
  private int depth;

  /** How many choices this way shares with the last, counting the one that changed. */
  private int replayed;

  private double probability;
  private @Nullable Redrawn redrawn;

  /** {@code tops} are the greatest lengths kept, past which redrawn lengths are lumped. */
  Outcomes(NetworkProcess process, List<Event> events, int[] tops, Listener listener) {
    this.tops = tops;
    this.listener = listener;
    model = process.model();
    stations = process.stations();
    lengths = new int[tops.length];
    interpreter = new Interpreter(process, events, this);
  }

  /** Lists what an event does or, if it is null, what the immediate events alone do. */
  void list(int[] from, @Nullable Event event) {
    replayed = 0;
    int ways = 0;
    do {
      System.arraycopy(from, 0, lengths, 0, from.length);
      depth = 0;
      probability = 1;
      redrawn = null;
      if (event == null) {
        interpreter.settle();
      } else {
        interpreter.fire(event);
      }
      if (probability > 0) {
        listener.reached(lengths, probability, redrawn);
      }
      Work.spend(NANOSECONDS_A_WAY);
      if (++ways > MOST_WAYS) {
        throw new Failure(new Interpreter.Livelock());
      }
    } while (nextWay());
  }

  private boolean nextWay() {
    while (depth > 0 && ++choices[depth - 1] == options[depth - 1]) {
      depth--;
    }
    replayed = depth;
    return depth > 0;
  }

  private int next(int count) {
    if (depth == choices.length) {
      choices = Arrays.copyOf(choices, 2 * depth);
      options = Arrays.copyOf(options, 2 * depth);
    }
    if (depth >= replayed) {
      choices[depth] = 0;
      options[depth] = count;
    }
    return choices[depth++];
  }

  /** A flow counts once, in the first way that passes through it. */
  private void count(int queue, Flow flow, int customers) {
    if (depth >= replayed && customers != 0 && probability > 0) {
      listener.flow(queue, flow, probability * customers, redrawn);
    }
  }

  @Override
  public int[] lengths() {
    return lengths;
  }

  @Override
  public int choose(double[] probabilities) {
    if (probability < NEGLIGIBLE) {
      // Cycling through the options leaves any loop that has a way out.
      next(1);
      return depth % probabilities.length;
    }
    int choice = next(probabilities.length);
    probability *= probabilities[choice];
    return choice;
  }

  @Override
  public int chooseEvenly(int count) {
    probability /= count;
    return next(count);
  }

  @Override
  public boolean chance(double of) {
    if (of <= 0 || of >= 1) {
      return of >= 1;
    }
    boolean holds = next(2) == 0;
    probability *= holds ? of : 1 - of;
    return holds;
  }

  @Override
  public boolean stayedWithin(double deadline) {
    throw new IllegalStateException("the chain of lengths has no join times");
  }

  @Override
  public void add(int queue, int count) {
    for (int k = 0; k < count && depth >= replayed && probability > 0; k++) {
      listener.joined(queue, lengths[queue] + k, probability, redrawn);
    }
    lengths[queue] += count;
    count(queue, Flow.ARRIVALS, count);
  }

  @Override
  public void lose(int queue, int count) {
    count(queue, Flow.ARRIVALS, count);
    count(queue, Flow.LOSS, count);
  }

  @Override
  public void remove(Removal removal) {
    Bag bag = removal.bag();
    for (int k = 0; k < bag.size(); k++) {
      lengths[bag.queues()[k]] -= bag.counts()[k];
      count(bag.queues()[k], removal.flow(), bag.counts()[k]);
    }
  }

  @Override
  public void strike(int queue, Effect effect) {
    struck.list(effect, stations.target(queue, lengths), lengths[queue]);
    int outcome = next(struck.size());
    probability *= struck.probability(outcome);
    int length = struck.length(outcome);
    Effect.Redraw law = struck.law(outcome);
    if (law != null) {
      int last = Math.min(tops[queue] + 1, model.queue(queue).capacity());
      length = next(last + 1);
      redrawn = new Redrawn(law, queue, length, length == last);
    }
    count(queue, Flow.REMOVAL, lengths[queue] - length);
    lengths[queue] = length;
  }
}
