package org.sluice.internal.methods.clients;

import java.util.Arrays;
import java.util.stream.Stream;
import org.sluice.internal.observe.CurveLog;
import org.sluice.internal.observe.Responses;
import org.sluice.internal.observe.sampling.ObservationTimes;
import org.sluice.internal.problem.Problem;
import org.sluice.internal.util.Doubles;

/** Keeps what one client of a fluid does between time 0 and the end. */
public final class CallLog {
  private static final double ROUNDING = 1e-12;

  private final double[] times;
  private final double until;
  private final CurveLog[] curves;
  private final double[] totals = new double[Responses.Count.ALL.size()];
  private final double[] retried = Doubles.filled(ObservationTimes.CELLS + 1, 1);
  private double open;

  CallLog(Problem problem) {
    times = problem.times();
    until = problem.until();
    curves =
        Stream.generate(() -> new CurveLog(times)).limit(totals.length).toArray(CurveLog[]::new);
  }

  /** The rates hold between these times, and leave this many requests open. */
  void add(double from, double to, double[] rates, double leftOpen, double granted) {
    if (from >= until * (1 - ROUNDING)) {
      return;
    }
    open += (leftOpen - open) * Math.min(1, (until - from) / (to - from));
    if (to <= 0) {
      return;
    }
    Doubles.addMultiple(totals, Math.min(to, until) - Math.max(0, from), rates);
    for (int k = 0; k < curves.length; k++) {
      double rate = rates[k];
      curves[k].add(Math.max(0, from), Math.min(to, until), time -> rate);
    }
    Arrays.fill(retried, cell(from), cell(to) + 1, granted);
  }

  private int cell(double time) {
    return (int)
        Math.max(0, Math.min(ObservationTimes.CELLS, time / until * ObservationTimes.CELLS));
  }

  /** The fraction of failures around this time that the budget let be retried. */
  public double retried(double time) {
    return retried[cell(time)];
  }

  public Responses.Calls calls() {
    return new Responses.Calls(
        Stream.of(curves).map(CurveLog::curve).toList(), totals.clone(), Math.max(0, open));
  }
}
