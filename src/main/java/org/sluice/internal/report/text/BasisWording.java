package org.sluice.internal.report.text;

import org.sluice.internal.model.Feature;
import org.sluice.internal.process.Features;
import org.sluice.internal.steady.Basis;
import org.sluice.internal.steady.Theorem;
import org.sluice.internal.util.Words;

/** Words what a steady state rests on, and the features that something does not take. */
public final class BasisWording {
  private BasisWording() {}

  public static String of(Features.Use use) {
    Feature other = use.alongside();
    String with = other == null ? "" : " together with " + other.key();
    return use.feature().key() + with + " (at " + Words.quote(use.part()) + ")";
  }

  public static String of(Basis basis) {
    if (basis instanceof Basis.Proved proved) {
      return of(proved.theorem()) + (proved.closed() ? ", closed, normalised by convolution" : "");
    } else if (basis instanceof Basis.Chain chain) {
      return "the Markov chain itself, solved on " + Text.count(chain.states(), "state");
    } else if (basis instanceof Basis.Measured measured) {
      return "a long run by " + measured.method() + since(measured.verdict());
    } else if (basis instanceof Basis.Simulated) {
      return "a long simulation" + since(basis);
    } else if (basis instanceof Basis.Tried) {
      return "a few long simulations, whose figures have some sampling error";
    }
    return (basis instanceof Basis.Integrated
            ? "a long run of the fluid model"
            : "the fluid equilibrium")
        + since(basis);
  }

  /**
   * Why no theorem gives the steady state, as a clause that begins with a comma; empty if none is
   * known.
   */
  static String since(Basis basis) {
    if (basis instanceof Basis.Measured measured) {
      return since(measured.verdict());
    } else if (basis instanceof Basis.Simulated simulated) {
      return simulated.faded()
          ? ", since the fluid model's cycle fades from the mean, though single runs may go on"
              + " swinging out of step"
          : ", since the fluid model is wrong about what becomes of the network";
    } else if (basis instanceof Basis.Broken broken) {
      return ", since " + of(broken.breach(), broken.part());
    } else if (basis instanceof Basis.Uncovered uncovered) {
      return ", since no theorem covers " + of(uncovered.use());
    }
    return basis instanceof Basis.Integrated integrated
        ? ", since no theorem covers " + of(integrated.use())
        : "";
  }

  private static String of(Theorem theorem) {
    return switch (theorem) {
      case BATCH_MOVEMENT -> "product form of a batch-movement network (Northcote, Theorem 5.2.1)";
      case ADDERS -> "product form of a G-network with adders";
      case SIGNALLING -> "product form of a signalling network (Northcote, Theorem 3.2.1)";
      case G_NETWORK -> "product form of a G-network";
      case POLLACZEK_KHINCHINE -> "the Pollaczek-Khinchine mean of an M/G/1 queue";
      case CLASSES ->
          "the classical means of a queue with several classes (Pollaczek-Khinchine, Erlang,"
              + " Cobham)";
      case SHARED_STATIONS -> "product form of a network with shared stations (BCMP)";
      case BIRTH_DEATH -> "the stationary distribution of a birth-death queue";
      case JACKSON -> "product form of a Jackson network";
    };
  }

  private static String of(Basis.Breach breach, String part) {
    String template =
        switch (breach) {
          case STALLS -> "'%s' has a speed of 0 at some length";
          case OUTGROWS_SPEED_TABLE ->
              "'%s' grows beyond 16,384, where its speed is taken as constant";
          case GENERAL_SERVICE -> "'%s' has a service_time that is not exponential";
          case LOSSES_FEED_OTHERS ->
              "'%s' has a capacity, so what it passes on is not a Poisson stream";
          case ABANDONERS_ROUTED_APART ->
              "'%s' routes those who abandon differently from those it serves";
          case MEMBER_LOSES_CUSTOMERS ->
              "'%s' is in a group, and loses customers other than by service";
          case MEMBER_GENERAL_SERVICE ->
              "'%s' has a service_time in a group that is not plain processor sharing";
          case GROUP_STALLS -> "'%s' is in a group with a speed of 0 at some total";
          case GROUP_LOSSES_FEED_OTHERS ->
              "'%s' is in a group with a capacity, so what it passes on is not a Poisson stream";
          case SIGNALS_OUT_OF_STEP ->
              "signals reach '%s' at a rate that does not vary with its length as its service does";
          case EFFECT_MEETS_LIMIT ->
              "no theorem covers a batch or an adder at '%s', given its capacity or speed";
          case FIRING_OUT_OF_STEP ->
              "transition '%s' fires at a rate that does not vary with the lengths as its queues'"
                  + " own rates do";
          case BAG_NEVER_TAKEN ->
              "the release-deposit condition fails: the bag %s is put but never taken or forced";
          case BAG_NEVER_PUT ->
              "the release-deposit condition fails: the bag %s is taken or forced but never put";
          case BAG_UNBALANCED ->
              "the rank condition fails: no product of powers balances the bag %s";
          case NOT_CONSERVED ->
              "the lengths that '%s' can reach are neither free nor fixed by a conserved total";
          case FRACTIONAL_POPULATION ->
              "a closed part starts with a length that is not a whole number";
          case SHARES_SATURATED_STATION ->
              "a closed class shares a station with one that saturates";
          case TOO_MANY_TERMS ->
              "a product form holds, but its normalising constant has too many terms to sum";
        };
    // A bag is written out in full, and a name is shortened.
    return template.formatted(
        template.contains("'%s'") ? Words.shorten(part, 80) : Words.printable(part));
  }
}
