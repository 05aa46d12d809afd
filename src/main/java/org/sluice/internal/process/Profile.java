package org.sluice.internal.process;

import java.util.List;
import org.sluice.internal.model.Schedule;

/** A function of one queue's length. Two that are equal are the same function. */
public interface Profile {
  /** The value, with counts of servers read at {@code within}. */
  double at(int length, double within);

  /** Which function it is, for whoever writes it out. */
  enum Kind {
    SERVING,
    WAITING,
    CAPPED,
    STRUCK,
    BALKS,
    COMPLEMENT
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
    public int affineFrom(double within) {
      return probability.affineFrom(within);
    }

    @Override
    public List<Schedule> schedules() {
      return probability.schedules();
    }
  }
}
