package org.sluice.internal.observe;

import java.util.List;
import java.util.Locale;
import org.sluice.internal.observe.waits.Experience;
import org.sluice.internal.util.Doubles;

/** What one method found for the clients and the variables, in the model's order. */
public record Responses(List<Calls> clients, List<Experience.Curve> variables) {
  public static final Responses NONE = new Responses(List.of(), List.of());

  /** What a client counts. A failure is a request that is given up. */
  public enum Count {
    REQUESTS,
    ATTEMPTS,
    GOODPUT,
    FAILURES;

    public static final List<Count> ALL = List.of(values());

    public int index() {
      return ALL.indexOf(this);
    }

    public String word() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /**
   * One client, with an entry for each {@link Count}.
   *
   * @param open the requests that have neither succeeded nor been given up at the end
   */
  public record Calls(List<Experience.Curve> rates, double[] totals, double open) {
    public Experience.Curve rate(Count count) {
      return rates.get(count.index());
    }

    public double total(Count count) {
      return totals[count.index()];
    }

    /** The size against which an error in a total is measured. */
    public double scale(Count count) {
      return Math.max(1, Math.max(total(count), total(Count.REQUESTS)));
    }
  }

  /** The size against which an error in a variable is measured. */
  public double scaleOfVariable(int v) {
    Experience.Curve curve = variables.get(v);
    return Math.max(Math.abs(curve.peak()), Math.abs(curve.lowest())) + Doubles.TINY;
  }

  /** The greatest error in a variable or in a client's totals, relative to the reference's size. */
  public double errorFrom(Responses reference) {
    double error = 0;
    for (int v = 0; v < variables.size(); v++) {
      double[] theirs = reference.variables.get(v).values();
      for (int t = 0; t < theirs.length; t++) {
        double apart = Math.abs(variables.get(v).values()[t] - theirs[t]);
        error = Math.max(error, apart / reference.scaleOfVariable(v));
      }
    }
    for (int c = 0; c < clients.size(); c++) {
      Calls theirs = reference.clients.get(c);
      for (Count count : Count.ALL) {
        double apart = Math.abs(clients.get(c).total(count) - theirs.total(count));
        error = Math.max(error, apart / theirs.scale(count));
      }
    }
    return error;
  }
}
