package org.sluice.internal.report.text;

import static org.sluice.internal.util.Words.count;
import static org.sluice.internal.util.Words.number;
import static org.sluice.internal.util.Words.percent;
import static org.sluice.internal.util.Words.quote;

import java.util.List;
import org.sluice.internal.equations.Branches;
import org.sluice.internal.learn.LearningOutcome;
import org.sluice.internal.longrun.LongRunFinding;
import org.sluice.internal.methods.MethodFinding;
import org.sluice.internal.methods.simulation.Ensemble;
import org.sluice.internal.observe.Deadlocks;
import org.sluice.internal.outcome.Finding;
import org.sluice.internal.plan.RunFinding;
import org.sluice.internal.steady.Basis;
import org.sluice.internal.steady.SteadyFault;
import org.sluice.internal.study.StudyFinding;
import org.sluice.internal.util.Work;

/** Words each finding as a note, without its capital and full stop. */
public final class FindingWording {
  private FindingWording() {}

  public static List<String> all(List<Finding> findings) {
    return findings.stream().map(FindingWording::of).distinct().toList();
  }

  public static String of(Finding finding) {
    if (finding instanceof Finding.FromReader known) {
      return known.text();
    } else if (finding instanceof Basis known) {
      return BasisWording.of(known);
    } else if (finding instanceof Deadlocks.Found found) {
      return percent(found.fraction()) + " of runs end in a deadlock";
    } else if (finding instanceof RunFinding known) {
      return ofRun(known);
    } else if (finding instanceof MethodFinding known) {
      return ofMethod(known);
    } else if (finding instanceof LongRunFinding known) {
      return ofLongRun(known);
    } else if (finding instanceof StudyFinding known) {
      return ofStudy(known);
    } else if (finding instanceof LearningOutcome.NothingHeldBack) {
      return "every row was used for training, so the error says nothing of new rows; hold some"
          + " back with --train";
    }
    throw FaultWording.unworded(finding);
  }

  private static String ofRun(RunFinding finding) {
    if (finding instanceof RunFinding.Caveat caveat) {
      return ofCaveat(caveat);
    } else if (finding instanceof RunFinding.EndPicked f) {
      return "the model gives no `until`, so Sluice picked " + number(f.until());
    } else if (finding instanceof RunFinding.NoSteadyState f) {
      return f.why() instanceof SteadyFault.NoFluidModel || f.why() instanceof Work.Overrun
          ? "this run does not say whether the network is stable for good; `steady` takes the time"
          : "no steady state to compare with: " + FaultWording.cause(f.why());
    } else if (finding instanceof RunFinding.PeakBetweenOutputs f) {
      return "the peak of %s at t = %s falls between two output times; the chart and `peak` have it, but trajectory.csv needs more rows to show it, as from --points %s"
          .formatted(quote(f.queue()), number(f.time()), (long) f.points());
    } else if (finding instanceof RunFinding.Stranded f) {
      return "the servers of %s go to 0 for good, and leave about %s customers who never finish"
              .formatted(quote(f.queue()), number(f.customers(), 3))
          + "; mean times leave them out";
    } else if (finding instanceof RunFinding.GivenUp f) {
      return f.method().word() + " was left out: " + FaultWording.cause(f.why());
    } else if (finding instanceof RunFinding.TooManyRunsNeeded f) {
      return "that accuracy needs about %s runs, or %s on two cores; give them with --runs"
          .formatted(
              count(Ensemble.rounded(Math.min(Integer.MAX_VALUE, f.runs()))),
              Text.duration(f.seconds()));
    } else if (finding instanceof RunFinding.AccuracyMissed f) {
      return "the accuracy of %s was not reached: ".formatted(percent(f.asked()))
          + switch (f.cause()) {
            case WORK -> "it would take more than the limit of ten minutes of work";
            case FIXED_RUNS -> "--runs fixes the sampling error, so leave it out";
            case NO_SIMULATION ->
                "nothing checks the methods that were named, so add simulation to them or leave"
                    + " --method out";
            case TOLERANCE -> "it is finer than the solver's tolerance, so give a smaller --rtol";
          };
    } else if (finding instanceof RunFinding.BetterMethodTooExpensive f) {
      return "--method %s would be within %s, and would take about %s"
          .formatted(
              f.method().word(),
              AccuracyWording.ofPeaks(f.error(), /* small= */ true),
              Text.duration(f.seconds()));
    } else if (finding instanceof RunFinding.CorrectionFitted f) {
      return "the correction was fitted to %s: A = %s, B = %s"
          .formatted(f.reference().word(), number(f.a()), number(f.b()));
    } else if (finding instanceof RunFinding.SurelyBusyAdder f) {
      return "an adder reaches "
          + quote(f.queue())
          + " while it is surely busy, when the length it draws has no finite mean; only the fluid"
          + " answer is stable, unless the queue starts empty or has a capacity";
    }
    throw FaultWording.unworded(finding);
  }

  private static String ofCaveat(RunFinding.Caveat caveat) {
    return switch (caveat) {
      case TOO_MANY_QUEUES_FOR_DETAILS ->
          "flows, delays and percentiles are given for at most 2,000 queues; name some with"
              + " --queues";
      case FRACTIONAL_START ->
          "an initial length is not a whole number; the random methods round it up or down at"
              + " random, keeping its mean";
      case INITIAL_REPLACED -> "`start: steady` replaces the `initial` lengths";
      case MAY_MISS_PEAKS ->
          "the rates change too often for simulation to follow each change, so it may miss a short"
              + " peak; report fewer --queues, or shorten the run";
      case SMOOTHING_IGNORED ->
          "only the fluid method reads `smoothing`; the others model the random queue";
      case EXPONENTIAL_PATIENCE ->
          "only simulation follows the distribution of `patience`; the other methods take it as"
              + " exponential with the same mean";
      case JOURNEYS_NOT_ROUTED ->
          "only simulation follows journeys and requests through transitions, signals that move"
              + " customers or routings that read the state, or in a network of more than 2,000"
              + " queues";
      case UNFINISHED_CUSTOMERS ->
          "some customers had not left long after the end, so the mean times and percentiles of"
              + " their part of the run are left out, and they count as missing any target";
      case TWO_MOMENTS ->
          "fluid reads only the mean and variance of a service_time or interarrival_time (a"
              + " two-moment approximation)";
      case LOG_AS_RATE -> "fluid takes a log of events as random arrivals at its rate";
      case FIRINGS_CAPPED ->
          "fluid, moments and marginal let a transition that takes several customers fire at most "
              + Branches.MAX_BAGS
              + " times at once";
    };
  }

  private static String ofMethod(MethodFinding finding) {
    if (finding instanceof MethodFinding.RedrawsCutOff f) {
      return "%s cut the lengths of %s off at %s"
              .formatted(f.method().word(), quote(f.queue()), f.limit())
          + ", because an adder draws unbounded lengths while its target is almost surely busy; the"
          + " means are too low";
    }
    throw FaultWording.unworded(finding);
  }

  private static String ofLongRun(LongRunFinding finding) {
    if (finding instanceof LongRunFinding.RatesKeepChanging f) {
      return "some rates keep changing; the steady state is that of the rates at t = "
          + number(f.time())
          + (f.polls() ? ", with polling at its average" : "");
    }
    if (finding instanceof LongRunFinding.RatesChangeLater f) {
      return "the rates change again, last at t = "
          + number(f.time())
          + "; the steady state and any growth are those of the rates just before the end";
    }
    return switch ((LongRunFinding.Doubt) finding) {
      case MEASURES_ASSUME_LAST_RATES ->
          "some rates keep changing; steady, growth, overshoot, settling_time and saturated refer"
              + " to the rates at the end, held for good, so compare peak or final instead";
      case STARTS_AT_POLLING_AVERAGE ->
          "`start: steady` is approximate here: the queues start independent, at the means of"
              + " polling's average rates";
      case STARTS_AT_CALM_OUTCOME ->
          "`start: steady` is approximate here: the queues start independent, at the means of the"
              + " calm outcome";
      case LATENESS_IS_ALL_OR_NONE ->
          "in the fluid model nobody is late while the mean stay is within the deadline; in a short"
              + " random queue many are, so trust simulation, even on stability";
      case DISPATCH_SUITS_LONG_QUEUES ->
          "the fluid model of a threshold or shortest dispatcher suits long queues; with short"
              + " ones, trust simulation, even on stability";
      case FLUID_MISSES_DEADLOCK ->
          "these queues can deadlock, which the fluid model does not show; simulation says how"
              + " soon";
      case CONDITION_ON_APPROXIMATE_LONG_RUN ->
          "the condition is about the long run, which is only approximate for this model, so the"
              + " value may be off by a few percent";
      case SWITCHES_SO_NO_EIGENVALUES ->
          "the fluid model has clients or deadlines, switches, remembers who holds its servers and"
              + " places, or has no equilibrium, so no eigenvalues are given; `bifurcation` finds"
              + " by runs where it loses its stability";
      case JACOBIAN_HOLDS_THE_PAST ->
          "this Jacobian holds until something switches: nobody is late, no retry is due, and each"
              + " dispatcher keeps its choice";
      case ROUNDING_BY_ITS_SLOPE ->
          "a rounding in a rule counts here by its mean slope; its steps can keep up a small cycle"
              + " round an equilibrium that is stable";
      case EIGENVALUES_MAY_BE_MISSING ->
          "the search for eigenvalues did not converge on part of the network, so the slowest may"
              + " be missing";
    };
  }

  private static String ofStudy(StudyFinding finding) {
    if (finding instanceof StudyFinding.NeverFlips f) {
      return "the condition does not flip in the range: it is %s at all %s values tried"
          .formatted(f.holds(), f.tried());
    } else if (finding instanceof StudyFinding.FlipsOften f) {
      return "the condition flips more than once, %s times on a scan of %s values"
              .formatted(f.flips(), f.tried())
          + "; `value` is the first";
    } else if (finding instanceof StudyFinding.Strands f) {
      return "the plan has no servers in the interval from %s, where nobody arrives, although about %s"
              .formatted(Units.of(f.model()).brief(f.from()), number(f.customers(), 3))
          + " customers are still there; to keep some, add `servers >= 1` or a goal on `stay`";
    } else if (finding instanceof StudyFinding.ZeroParameter f) {
      return quote(f.parameter()) + " is 0, so it has no elasticity";
    } else if (finding instanceof StudyFinding.Undecided f) {
      return "at %s of the %s values tried the runs were too short to decide the condition, so a flip there would be missed; give a later --until"
          .formatted(f.values(), f.tried());
    } else if (finding instanceof StudyFinding.AtALimit f) {
      return "%s is at its limit of %s, so a wider range may do better"
          .formatted(quote(f.parameter()), number(f.value()));
    } else if (finding instanceof StudyFinding.Unitless f) {
      return "the column %s names no unit, so its unit of time is taken to be the model's (%s)"
          .formatted(quote(f.heading()), f.unit());
    } else if (finding instanceof StudyFinding.FarFromData f) {
      return "%s misses the fit by %s times what chance and the method's error explain, so the model or a unit may be wrong, and the standard errors too small"
          .formatted(quote(f.heading()), number(f.times(), 2));
    } else if (finding instanceof StudyFinding.HardlyDetermined f) {
      return "the data hardly determines %s: its standard error exceeds its value"
          .formatted(quote(f.parameter()));
    } else if (finding instanceof StudyFinding.Confounded f && f.parameters().size() == 1) {
      return "the data does not depend on %s, so its value is only the starting guess"
          .formatted(quote(f.parameters().get(0)));
    } else if (finding instanceof StudyFinding.Confounded f) {
      return "the data %s tell %s"
              .formatted(f.barely() ? "can barely" : "cannot", String.join(" and ", f.parameters()))
          + " apart: changing them together fits about as well; fix one, or observe more queues";
    } else if (finding instanceof StudyFinding.Resumed f) {
      return "resumed an interrupted sweep after " + Text.count(f.points(), "point");
    } else if (finding instanceof StudyFinding.Restarted) {
      return "the rows of an interrupted sweep were computed again, because this release of"
          + " Sluice may give other numbers for them";
    } else if (finding instanceof StudyFinding.FirstBadPoint f) {
      return "the first point that is " + f.status();
    }
    throw FaultWording.unworded(finding);
  }
}
