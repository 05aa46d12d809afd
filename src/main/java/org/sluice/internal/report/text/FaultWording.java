package org.sluice.internal.report.text;

import static org.sluice.internal.util.Words.count;
import static org.sluice.internal.util.Words.number;
import static org.sluice.internal.util.Words.quote;

import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.sluice.internal.closure.ClosureFault;
import org.sluice.internal.equations.Branches;
import org.sluice.internal.learn.LearningOutcome;
import org.sluice.internal.methods.MethodFault;
import org.sluice.internal.model.Rule;
import org.sluice.internal.numerics.Integrator;
import org.sluice.internal.observe.Table;
import org.sluice.internal.outcome.Fault;
import org.sluice.internal.plan.RequestFault;
import org.sluice.internal.problem.MethodId;
import org.sluice.internal.process.Interpreter;
import org.sluice.internal.steady.SteadyFault;
import org.sluice.internal.structure.DynamicsFault;
import org.sluice.internal.study.StudyFault;
import org.sluice.internal.util.Ceiling;
import org.sluice.internal.util.Memory;
import org.sluice.internal.util.Words;
import org.sluice.internal.util.Work;

/**
 * Words each fault: what went wrong, and what to try.
 *
 * @param usable whether a method takes the model; advice names no other
 */
public record FaultWording(Predicate<MethodId> usable) {
  /** For a fault that concerns no model. */
  public static final FaultWording GENERAL = new FaultWording(method -> true);

  /** What went wrong, without the advice. */
  public static String cause(Fault fault) {
    return GENERAL
        .of(fault)
        .replaceFirst("; (use|give it|if it is|check the|look for|lower its|try a) .*", "");
  }

  public String of(Fault fault) {
    if (fault instanceof MethodFault known) {
      return ofMethod(known);
    } else if (fault instanceof SteadyFault known) {
      return ofSteady(known);
    } else if (fault instanceof ClosureFault known) {
      return ofClosure(known);
    } else if (fault instanceof StudyFault known) {
      return ofStudy(known);
    } else if (fault instanceof DynamicsFault known) {
      return DynamicsFaultWording.of(known);
    } else if (fault instanceof RequestFault known) {
      return ofRequest(known);
    } else if (fault instanceof Memory.Shortage known) {
      return ofMemory(known);
    } else if (fault instanceof Fault.UnknownName known) {
      return ofName(known);
    } else if (fault instanceof Fault.BadModel known) {
      return known.text();
    } else if (fault instanceof Integrator.Failed f) {
      return "the integration failed at t = %s: %s".formatted(number(f.time(), 6), f.complaint())
          + "; look for a rate or a variable that blows up there, or try a larger --rtol";
    } else if (fault instanceof Table.TooLarge f) {
      return "%s points for %s queues need %s MB"
              .formatted(
                  count(f.times()), count(f.queues()), count(8.0 * f.times() * f.queues() / 1e6))
          + ", which fit neither the heap nor a temporary file; use fewer --points or name some"
          + " --queues";
    } else if (fault instanceof Branches.TooManyWays) {
      return "customers can pass on through too many full queues for this method; use --method"
          + " simulation";
    } else if (fault instanceof Ceiling.Exceeded known) {
      return CeilingWording.of(known);
    } else if (fault instanceof Rule.BlowUp f) {
      return "the model blows up: %s grows past any number by t = %s"
              .formatted(quote(f.name()), number(f.time()))
          + "; check the rates that feed it, or end the run sooner";
    } else if (fault instanceof Work.Overrun) {
      return "it would take too long";
    } else if (fault instanceof Interpreter.Livelock) {
      return "immediate transitions enable each other without end, so time cannot pass; give one of"
          + " them a rate";
    } else if (fault instanceof LearningOutcome.Diverged) {
      return "the recurrent network's steady state did not converge during training; try another"
          + " --seed, or train without --recurrent";
    } else if (fault instanceof LearningOutcome.ColumnsNotDistinct) {
      return "learning needs --inputs and --outputs, which name different columns, or else"
          + " --routing";
    }
    throw unworded(fault);
  }

  static IllegalStateException unworded(Object outcome) {
    return new IllegalStateException("no wording for " + outcome.getClass());
  }

  /** The flag for those of these methods that take the model; simulation takes every one. */
  private String use(MethodId... methods) {
    Stream<MethodId> named = Stream.of(methods).filter(usable);
    return "use --method " + words(" or ", Stream.concat(named, Stream.of(MethodId.SIMULATION)));
  }

  private static String words(String separator, Stream<MethodId> methods) {
    return methods.distinct().map(MethodId::word).collect(Collectors.joining(separator));
  }

  private String ofMethod(MethodFault fault) {
    if (fault instanceof MethodFault.Unsupported f) {
      String others = words(", ", Stream.of(MethodId.values()).filter(usable));
      return "%s does not support %s; %s"
          .formatted(
              f.method().word(),
              BasisWording.of(f.what()),
              others.isEmpty()
                  ? "no method runs this model as it stands, and `check` says why"
                  : "methods that support this model: " + others);
    } else if (fault instanceof MethodFault.TooSlow f) {
      return "%s would take about %s hours on this model; %s"
          .formatted(f.method().word(), count(f.seconds() / 3600), use(MethodId.MOMENTS));
    } else if (fault instanceof MethodFault.ChainTooLarge f) {
      return "this network is too large for exact: it needs %s states, and the limit is %s; "
              .formatted(states(f), count(f.limit()))
          + use(usable.test(MethodId.MARGINAL) ? MethodId.MARGINAL : MethodId.MOMENTS);
    } else if (fault instanceof MethodFault.TooManyProbabilities f) {
      return "%s needs more than %s probabilities here; "
              .formatted(f.method().word(), count(f.limit()))
          + use(f.method() == MethodId.PAIR ? MethodId.MARGINAL : MethodId.MOMENTS);
    } else if (fault instanceof MethodFault.NeverSettles) {
      return "the rates at time 0 reach no steady state to start from; remove `start: steady`";
    } else if (fault instanceof MethodFault.NoConsistentDerivative f) {
      return "the corrected method found no consistent derivative at t = "
          + number(f.time())
          + "; try a smaller --correction";
    } else if (fault instanceof MethodFault.EndlessSwitching f) {
      return "the fluid switches without end at t = " + number(f.time()) + "; " + use();
    } else if (fault instanceof MethodFault.NegativeMean f) {
      return "the moment equations break down at t = %s, where the mean of %s turns negative; %s"
          .formatted(number(f.time()), quote(f.queue()), use());
    } else if (fault instanceof MethodFault.Overflow f) {
      return "%s passed a billion customers at t = %s".formatted(quote(f.queue()), number(f.time()))
          + (usable.test(MethodId.FLUID) ? "; use --method fluid" : "; shorten the run");
    }
    throw unworded(fault);
  }

  private static String states(MethodFault.ChainTooLarge fault) {
    if (!Double.isFinite(fault.states())) {
      return "more than 1e308";
    }
    return switch (fault.count()) {
          case ABOUT -> "about ";
          case AT_MOST -> "up to ";
          case AT_LEAST -> "more than ";
        }
        + count(fault.states());
  }

  private static String ofSteady(SteadyFault fault) {
    if (fault instanceof SteadyFault.NotBasic f) {
      return notBasic(f.solver(), BasisWording.of(f.what()));
    } else if (fault instanceof SteadyFault.NoWayOut f) {
      return notBasic(f.solver(), "a queue whose customers have no way out by service");
    } else if (fault instanceof SteadyFault.Saturates f) {
      return "--solver %s assumes that no queue saturates, and %s does"
              .formatted(f.solver(), quote(f.queue()))
          + "; use --solver auto or fourneau";
    } else if (fault instanceof SteadyFault.Diverged f) {
      return "--solver %s did not converge in %s iterations".formatted(f.solver(), f.iterations())
          + "; use --solver auto, which is safeguarded";
    } else if (fault instanceof SteadyFault.Stuck f) {
      return "the steady-state equations did not converge (residual "
          + number(f.residual(), 2)
          + "); the network may oscillate or sit on the edge of stability: `run` with --until shows"
          + " what it does";
    } else if (fault instanceof SteadyFault.NoFluidModel f) {
      return "there is no fluid model for %s, and no simulation was seen to settle; use `run`"
          .formatted(BasisWording.of(f.what()));
    } else if (fault instanceof SteadyFault.NoSteadyStart f) {
      return "`start: steady` needs a steady state at the rates of time 0, and there the outcome"
          + " is: %s; give `initial` lengths instead".formatted(f.regime().word());
    }
    throw unworded(fault);
  }

  private static String notBasic(String solver, String what) {
    return "--solver %s is for basic G-networks and does not support %s; use --solver auto"
        .formatted(solver, what);
  }

  private String ofClosure(ClosureFault fault) {
    if (fault instanceof ClosureFault.NoDistributionWithMean f) {
      return "no steady-state distribution has the mean length %s; check the queue's `speed`, or %s"
          .formatted(number(f.mean()), use());
    } else if (fault instanceof ClosureFault.DistributionTooWide) {
      return "a queue's length spreads over more than 50 million values; lower its `capacity`";
    } else if (fault instanceof ClosureFault.GroupTooLarge f) {
      return "the joint distribution of group "
          + quote(f.group())
          + " has too many states for the fluid model; if it is overloaded give it a `capacity`, or"
          + " else use `run --method simulation`";
    } else if (fault instanceof ClosureFault.FadingSpeed f) {
      return "the `speed` of "
          + quote(f.name())
          + " falls towards 0, so it has no steady state and no fluid model; give it a `capacity`"
          + " or a least speed, or "
          + use(MethodId.MARGINAL);
    }
    throw unworded(fault);
  }

  private String ofStudy(StudyFault fault) {
    if (fault instanceof StudyFault.Request request) {
      return switch (request) {
        case AXES_NOT_DISTINCT -> "a sweep needs --vary once for each parameter that it varies";
        case NO_PARAMETERS ->
            "the model has no `parameters`; name the numbers that you want to compare there";
        case FREE_NOT_DISTINCT -> "--free must name each parameter to fit once";
        case TOO_FEW_RUNS_FOR_PERCENTILE ->
            "the simulation has too few runs to show that percentile; give more with --runs";
        case TOO_MANY_QUEUES ->
            "flows and waits are given for at most 2,000 queues; name some with --queues";
        case GOAL_NEEDS_NO_SERVERS ->
            "no part of --goal is helped by more servers; give one such as 'service_level >= 0.8'"
                + " or 'wait <= 2'";
        case SHIFTS_NEED_INTERVALS ->
            "shifts start on a grid of intervals; give their length, as in --every 30min";
        case SCHEDULE_NEEDS_AN_END ->
            "a schedule needs an end; give `until` in the model, or --until";
        case NO_VALID_POINT -> "at none of the values tried does the objective have a value";
        case STAFFING_NEEDS_AN_END ->
            "a plan needs an end; give the model an `until`, or use --until";
        case NO_TIME_AFTER_ZERO -> "the data needs a time after 0";
      };
    } else if (fault instanceof StudyFault.BadAxis f) {
      return "--vary "
          + quote(f.text())
          + " must be name=from:to:count, name=from:to:count:log or name=a,b,c; a number with a"
          + " unit needs a `time_unit` in the model";
    } else if (fault instanceof StudyFault.BadCondition f) {
      return "the condition %s must compare a measure with <, <=, > or >=, as in 'api.final > 1', or be a verdict such as cooperative or safe"
          .formatted(quote(f.text()));
    } else if (fault instanceof StudyFault.BadLimit f) {
      return "cannot use " + quote(f.text()) + ": " + f.complaint();
    } else if (fault instanceof StudyFault.BadGoal f) {
      return "--goal "
          + quote(f.text())
          + " must compare a measure with <, <=, > or >=, as in 'service_level >= 0.8'; join"
          + " several by and";
    } else if (fault instanceof StudyFault.NoTarget f) {
      return "a service level needs a `target`, and "
          + (f.subject().isEmpty() ? "no queue has one" : quote(f.subject()) + " has none");
    } else if (fault instanceof StudyFault.NoJourneys f) {
      return f.method().word()
          + " cannot follow a journey through transitions, through signals that move customers, or"
          + " among more than 2,000 queues; use --method simulation";
    } else if (fault instanceof StudyFault.NoOwnServers f) {
      return quote(f.queue())
          + (f.group().isEmpty()
              ? " has no servers to plan"
              : " shares the servers of a group; plan those with --queue " + f.group());
    } else if (fault instanceof StudyFault.NotFollowed f) {
      return f.method().word()
          + " cannot follow the journey "
          + quote(f.journey())
          + " here; use --method simulation";
    } else if (fault instanceof StudyFault.EmptyRange f) {
      return "the range of %s must run from a lower value to a higher one"
          .formatted(quote(f.parameter()));
    } else if (fault instanceof StudyFault.NoPercentiles f) {
      return f.method().word() + " gives no percentiles; " + use(MethodId.MOMENTS);
    } else if (fault instanceof StudyFault.WholeParameter f) {
      return quote(f.parameter())
          + " must be a whole number, which least squares cannot fit; `sweep` it, or fit the others"
          + " at each value with --set";
    } else if (fault instanceof StudyFault.TooFewObservations f) {
      return "the data has %s values, fewer than the %s parameters to fit"
          .formatted(f.values(), f.parameters());
    } else if (fault instanceof StudyFault.WrongColumn f) {
      return "the column %s %s, and cannot observe %s; a series is written as in api.throughput"
          .formatted(
              quote(f.heading()),
              switch (f.dimension()) {
                case RATE -> "holds rates";
                case TIME -> "holds times";
                case UNSTATED -> "must observe a series";
              },
              quote(f.observes()));
    } else if (fault instanceof StudyFault.BadRange f) {
      return quote(f.text())
          + " is no range; write name=low:high, or for a schedule 'name=low:high every 2'";
    } else if (fault instanceof StudyFault.SetByTheData f) {
      return "a column of the data sets " + quote(f.parameter()) + ", so it cannot be fitted";
    } else if (fault instanceof StudyFault.NoSchedule f) {
      return quote(f.parameter())
          + " cannot be a schedule: it must set arrivals, service, servers or a rate, and nothing"
          + " else";
    } else if (fault instanceof StudyFault.TooManyValues f) {
      return "that is %s values to choose, and the limit is %s; make the intervals longer"
          .formatted(count((double) f.values()), count(f.most()));
    } else if (fault instanceof StudyFault.BadShift f) {
      return (f.name().isEmpty()
              ? "the shift of length " + number(f.length())
              : "the shift " + quote(f.name()))
          + (f.fits()
              ? " must start, last and take its break in whole intervals; choose another --every,"
                  + " or write its unit, as in 8h"
              : " does not fit within the run");
    }
    throw unworded(fault);
  }

  private static String ofRequest(RequestFault fault) {
    return switch (fault) {
      case FIT_NEEDS_CORRECTED -> "--correction fit needs corrected among the methods";
      case STUDY_TAKES_ONE_METHOD -> "a study uses one method at a time; give --method one name";
      case STUDY_CANNOT_FIT_CORRECTION ->
          "a study cannot fit the correction; fit it with `run`, then give --correction A,B";
    };
  }

  private static String ofName(Fault.UnknownName fault) {
    return switch (fault.kind()) {
          case PARAMETER -> "the model has no parameter ";
          case QUEUE -> "the model has no queue ";
          case SOLVER -> "unknown solver ";
          case MEASURE -> "unknown measure ";
        }
        + quote(fault.name())
        + "; "
        + Words.suggest(fault.name(), fault.known());
  }

  private static String ofMemory(Memory.Shortage fault) {
    String count = count(fault.count());
    String needs =
        " needs about %s MB of memory and the heap is %s MB; "
            .formatted(count((double) fault.megabytes()), count(fault.heap()));
    return switch (fault.use()) {
          case QUEUES -> "a network of " + count + " queues" + needs;
          case ROUTES -> "a network of " + count + " routes" + needs;
          case MARGINAL -> "marginal, with " + count + " probabilities," + needs;
          case PAIR ->
              "pair, with " + count + " probabilities," + needs + "use --method marginal, or ";
          case SIMULATION ->
              "the simulation" + needs + "use fewer --points or name some --queues, or ";
          case ENSEMBLE ->
              "a simulation with adders, which holds every run," + needs + "use fewer --runs, or ";
        }
        + "give Java more with JAVA_OPTS=-Xmx%sm".formatted(fault.megabytes());
  }
}
