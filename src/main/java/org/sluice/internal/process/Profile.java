package org.sluice.internal.process;

import java.util.List;
import org.sluice.internal.model.Schedule;

/** A function of one queue's length. Two that are equal are the same function. */
public interface Profile {
  /** The value, with counts of servers read at {@code within}. */
  double at(int length, double within);

  /** The value at a time, for one that changes between the edges of its schedules. */
  default double at(int length, double time, double within) {
    return at(length, within);
  }

  /** The lengths at which it bends, for a quadrature to respect. */
  default int[] bends(double within) {
    return new int[] {affineFrom(within)};
  }

  /** Which function it is, for whoever writes it out. */
  enum Kind {
    SERVING,
    WAITING,
    CAPPED,
    STRUCK,
    BALKS,
    COMPLEMENT,
    /** It has no formula to write out. */
    NUMERICAL
  }

  Kind kind();

  /** The length from which it is affine. */
  int affineFrom(double within);

  /** The schedules, besides the queue's own servers, on which it depends. */
  default List<Schedule> schedules() {
    return List.of();
  }

  /** One minus a probability. */
  record Complement(Profile probability) implements Profile {
    @Override
    public Kind kind() {
      return Kind.COMPLEMENT;
    }

    @Override
    public double at(int length, double within) {
      return 1 - probability.at(length, within);
    }

    @Override
    public double at(int length, double time, double within) {
      return 1 - probability.at(length, time, within);
    }

    @Override
    public int[] bends(double within) {
      return probability.bends(within);
    }

    @Override
    public int affineFrom(double within) {
      return probability.affineFrom(within);
    }

    @Override
    public List<Schedule> schedules() {
      return probability.schedules();
    }
  }
}
