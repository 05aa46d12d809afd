package org.sluice.internal.methods.moments;

import java.util.List;
import java.util.stream.Stream;
import org.sluice.internal.equations.Kernel;
import org.sluice.internal.model.Effect;
import org.sluice.internal.model.Queue;
import org.sluice.internal.model.Schedule;
import org.sluice.internal.model.Speed;
import org.sluice.internal.util.Ints;

/**
 * A function of one count, whose expectation the equations need. Two that are equal are the same
 * function.
 */
public interface LengthFunction {
  double at(int length, Count count);

  /** Adds the lengths from which it follows another formula, besides the count's servers. */
  default void bends(Count count, Ints lengths) {}

  /** The schedules, besides the count's servers, with which it changes. */
  default List<Schedule> schedules() {
    return List.of();
  }

  /** Whether it changes between their edges. */
  default boolean smooth() {
    return schedules().stream().anyMatch(Schedule::smooth);
  }

  /** Between whole lengths it is a straight line. */
  default double between(double length, Count count) {
    int below = (int) length;
    double value = at(below, count);
    return length == below ? value : value + (length - below) * (at(below + 1, count) - value);
  }

  /** {@code min(n, c) speed(n)}, with the count's servers. */
  record Busy(Speed speed) implements LengthFunction {
    static final Busy SERVERS = new Busy(Speed.STEADY);

    @Override
    public double at(int length, Count count) {
      return Math.min(length, count.servers()) * speed.at(length);
    }

    @Override
    public void bends(Count count, Ints lengths) {
      lengths.add(speed.flatFrom());
    }
  }

  /** What a kernel's weight is multiplied by. */
  enum Change {
    NONE,
    LENGTH,
    SQUARED,
    /** Its change to the number of busy servers. */
    BUSY
  }

  /** A kernel's weight, times a change that it makes. */
  record OfKernel(Kernel kernel, Queue queue, Change change) implements LengthFunction {
    @Override
    public double at(int length, Count count) {
      double weight = kernel.weight(length, count.time(), count.within());
      if (change == Change.NONE || weight == 0) {
        return weight;
      }
      double[] sum = {0};
      kernel.outcomes(
          queue,
          length,
          new Effect.Outcomes() {
            @Override
            public void to(int after, double probability) {
              double by =
                  change == Change.BUSY
                      ? Math.min(after, count.servers()) - Math.min(length, count.servers())
                      : after - length;
              sum[0] += probability * by * (change == Change.SQUARED ? by : 1);
            }

            @Override
            public void redraw(Effect.Redraw distribution, double probability) {
              to(0, probability);
            }
          });
      return weight * sum[0];
    }

    @Override
    public void bends(Count count, Ints lengths) {
      kernel.bends(queue, count.within(), lengths);
      lengths.add(change == Change.BUSY ? (int) count.servers() + 1 : 0);
    }

    @Override
    public List<Schedule> schedules() {
      return kernel.limits();
    }
  }

  record Product(LengthFunction one, LengthFunction other) implements LengthFunction {
    @Override
    public double at(int length, Count count) {
      return one.at(length, count) * other.at(length, count);
    }

    @Override
    public void bends(Count count, Ints lengths) {
      one.bends(count, lengths);
      other.bends(count, lengths);
    }

    @Override
    public List<Schedule> schedules() {
      return Stream.concat(one.schedules().stream(), other.schedules().stream()).toList();
    }

    @Override
    public boolean smooth() {
      return one.smooth() || other.smooth();
    }
  }
}
