package org.sluice.internal.methods.simulation;

import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.methods.MethodFault;
import org.sluice.internal.model.Queue;
import org.sluice.internal.outcome.Failure;
import org.sluice.internal.process.Flow;

/**
 * Fires one run's {@link PlainEvents}, for as long as no other kind is drawn. They never touch the
 * agenda, so the run's state can stay in registers meanwhile.
 */
final class PlainLoop {
  /** The most events between two probabilities for the caller to give up. */
  static final int MAX_EVENTS = 1 << 16;

  private final Program program;
  private final PlainEvents plain;
  private final Clocks clocks;
  private final int[] lengths;
  private final Randomness random;
  private final ZigguratSampler.Exponential exponential;

  /** The run's own, as they stand before and after {@link #run}. */
  double now;

  double hazard;
  int cell;

  /** How many events the last call fired. */
  int fired;

  PlainLoop(
      Program program,
      PlainEvents plain,
      Clocks clocks,
      int[] lengths,
      Randomness random,
      ZigguratSampler.Exponential exponential) {
    this.program = program;
    this.plain = plain;
    this.clocks = clocks;
    this.lengths = lengths;
    this.random = random;
    this.exponential = exponential;
  }

  /**
   * Fires the events that come before {@code stop}, or {@link #MAX_EVENTS}. It ends early at one
   * that is not plain, and returns that, unfired. Once the run has {@code ended} the cell stays.
   */
  Program.@Nullable Entry run(double stop, Tally tally, boolean ended) {
    EventSampler sampler = clocks.sampler;
    int[] lengths = this.lengths;
    double time = now;
    double left = hazard;
    int at = cell;
    int count = 0;
    Program.Entry other = null;
    while (count < MAX_EVENTS) {
      double total = sampler.total();
      if (!(left < total * (stop - time))) {
        break;
      }
      time += left / total;
      left = exponential.sample();
      int slot = sampler.draw(total, random);
      if (plain.thinned && !clocks.fires(program.exponential[slot], time)) {
        continue;
      }
      PlainEvents.Move first = plain.first[slot];
      if (first == null) {
        other = program.exponential[slot];
        break;
      }
      PlainEvents.Move second = plain.second(slot, random);
      int remaining = lengths[first.queue] + first.sign;
      lengths[first.queue] = remaining;
      int found = lengths[second.queue];
      int made = second.made(found);
      int length = found + made * second.sign;
      lengths[second.queue] = length;
      clocks.changed(first, remaining);
      clocks.changed(second, length);
      count++;
      at = ended ? at : tally.cellAt(time, at);
      tally.left(at, first, time);
      tally.met(at, second, made, found, time);
      if (second.comes > made) {
        tally.count(at, second.queue, Flow.ARRIVALS, 1);
        tally.count(at, second.queue, Flow.LOSS, 1);
      }
      if (length >= Queue.UNLIMITED) {
        throw new Failure(new MethodFault.Overflow(program.model.queue(second.queue).name(), time));
      }
    }
    now = time;
    hazard = left;
    cell = at;
    fired = count;
    return other;
  }
}
