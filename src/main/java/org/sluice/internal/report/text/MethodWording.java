package org.sluice.internal.report.text;

import org.sluice.internal.equations.Compiled;
import org.sluice.internal.plan.Solvers;
import org.sluice.internal.problem.MethodId;

/** What each method assumes. */
public final class MethodWording {
  private MethodWording() {}

  public static String standing(MethodId method, Compiled compiled) {
    String exact = "no approximation beyond the tolerance";
    if (Solvers.exact(method, compiled)) {
      return exact;
    }
    return switch (method) {
      case FLUID -> "approximate: it follows only the mean of each queue";
      case CORRECTED -> "approximate: the steady-state shape is assumed to bend with the slope";
      case MARGINAL -> "approximate: queues are assumed independent";
      case PAIR -> "approximate: only linked queues are assumed correlated";
      case SIMULATION -> "an estimate: it has sampling error";
      case EXACT -> exact;
    };
  }
}
