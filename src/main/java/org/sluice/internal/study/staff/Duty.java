package org.sluice.internal.study.staff;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import org.sluice.internal.expression.Unit;
import org.sluice.internal.model.Clock;
import org.sluice.internal.model.Model;
import org.sluice.internal.model.Shift;
import org.sluice.internal.outcome.Failure;
import org.sluice.internal.study.StudyFault;

/**
 * A kind of shift, begun at the start of one interval.
 *
 * @param working the intervals in which it gives a server
 */
public record Duty(Shift shift, double start, double cost, BitSet working) {
  private static final double SLACK = 1e-6;

  /** Every way to work a shift within the run. */
  static List<Duty> all(Shift shift, Model model, double[] bounds) {
    double every = bounds[1];
    int length = whole(shift, shift.length() / every);
    int rest = whole(shift, shift.rest() / every);
    int before =
        Double.isNaN(shift.restAfter())
            ? (length - rest + 1) / 2
            : whole(shift, shift.restAfter() / every);
    DoubleStream.of(shift.starts()).forEach(start -> whole(shift, start / every));
    Unit unit = model.unit();
    double hours = unit == null ? shift.length() : unit.in(Unit.H, shift.length());
    List<Duty> duties = new ArrayList<>();
    for (int k = 0; k + 1 < bounds.length; k++) {
      boolean starts = startsAt(shift, model, bounds[k], SLACK * every);
      // A last interval that the end cuts short counts as a whole one.
      if (starts && k + length < bounds.length) {
        BitSet working = new BitSet();
        working.set(k, k + length);
        working.clear(k + before, k + before + rest);
        duties.add(
            new Duty(shift, bounds[k], Double.isNaN(shift.cost()) ? hours : shift.cost(), working));
      }
    }
    if (duties.isEmpty()) {
      throw new Failure(new StudyFault.BadShift(shift.name(), shift.length(), false));
    }
    return duties;
  }

  private static int whole(Shift shift, double intervals) {
    if (Math.abs(intervals - Math.rint(intervals)) > SLACK) {
      throw new Failure(new StudyFault.BadShift(shift.name(), shift.length(), true));
    }
    return (int) Math.min(Math.rint(intervals), 1e6);
  }

  private static boolean startsAt(Shift shift, Model model, double time, double slack) {
    Clock clock = model.clock();
    Unit unit = model.unit();
    DoubleUnaryOperator gap = start -> time - start;
    if (shift.daily() && clock != null && unit != null) {
      // A time of day stays where it is when the clocks change.
      DoubleUnaryOperator wall = own -> own + Unit.S.in(unit, clock.gained(unit.in(Unit.S, own)));
      gap =
          start ->
              Math.IEEEremainder(
                  wall.applyAsDouble(time) - wall.applyAsDouble(start), Unit.H.in(unit, 24));
    }
    return shift.starts().length == 0
        || DoubleStream.of(shift.starts()).map(gap).anyMatch(own -> Math.abs(own) <= slack);
  }
}
