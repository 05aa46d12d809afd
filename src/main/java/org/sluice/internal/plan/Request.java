package org.sluice.internal.plan;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.sluice.internal.equations.Compiled;
import org.sluice.internal.model.Model;
import org.sluice.internal.model.Queue;
import org.sluice.internal.outcome.Failure;
import org.sluice.internal.outcome.Fault;
import org.sluice.internal.problem.MethodId;
import org.sluice.internal.problem.Settings;
import org.sluice.internal.problem.WaitOptions;

/**
 * What the user asked of a run.
 *
 * @param methods empty for the default choice
 * @param until NaN for the model's own end, or one picked
 * @param queues empty for all
 * @param accuracy the bound on the error to work towards, or NaN
 */
public record Request(
    List<MethodId> methods,
    double until,
    int points,
    List<String> queues,
    Settings settings,
    boolean fitCorrection,
    String solver,
    double accuracy,
    Effort effort) {
  /** Whether a study needs flows, delays and percentiles, and waits besides. */
  public enum Detail {
    MEASURES,
    EVERYTHING,
    WAITS;

    Settings of(Settings settings) {
      return settings
          .lean(this != MEASURES)
          .withWaitOptions(this == WAITS ? WaitOptions.WAITS : WaitOptions.NOTHING);
    }
  }

  /** Refuses what no study can do. */
  public Request forStudy(Compiled compiled) {
    if (methods.size() > 1) {
      throw new Failure(RequestFault.STUDY_TAKES_ONE_METHOD);
    }
    if (fitCorrection) {
      throw new Failure(RequestFault.STUDY_CANNOT_FIT_CORRECTION);
    }
    methods.forEach(method -> Solvers.requireSupport(method, compiled));
    return this;
  }

  /** The end that was asked for, or else the model's own; NaN if there is neither. */
  public double end(Model model) {
    return Double.isNaN(until) ? model.until() : until;
  }

  /** The method that was named, or else the quickest that takes the model. */
  public MethodId methodFor(Compiled compiled) {
    return methods.isEmpty() ? Solvers.quickest(compiled) : methods.get(0);
  }

  /** The same, as one of a study's many runs: one method on one thread. */
  public Request single(MethodId method, Detail detail) {
    int kept = detail != Detail.MEASURES || method == MethodId.SIMULATION ? points : 2;
    return derived(List.of(method), kept, detail.of(settings), Double.NaN, Effort.ONE_OF_MANY);
  }

  /** The same, as a run that chooses its own methods on behalf of a study. */
  public Request choosing(Effort newEffort, Detail detail) {
    return derived(
        List.of(),
        points,
        detail.of(settings).withThreads(settings.threads()),
        Double.NaN,
        newEffort);
  }

  /** The same, as one of a study's runs that each choose their own methods, on one thread. */
  public Request row(Detail detail) {
    return derived(List.of(), points, detail.of(settings), accuracy, effort);
  }

  /** The same, working towards this bound on the error unless it is NaN. */
  public Request within(double bound) {
    return derived(methods, points, settings, bound, effort);
  }

  public Request by(List<MethodId> newMethods, Effort newEffort) {
    return derived(newMethods, points, settings, accuracy, newEffort);
  }

  private Request derived(List<MethodId> by, int times, Settings how, double bound, Effort work) {
    return new Request(by, until, times, queues, how, false, solver, bound, work);
  }

  public Request with(Settings newSettings) {
    return with(until, newSettings);
  }

  public Request with(double newUntil, Settings newSettings) {
    return new Request(
        methods, newUntil, points, queues, newSettings, fitCorrection, solver, accuracy, effort);
  }

  public Request withQueues(List<String> names) {
    return new Request(
        methods, until, points, names, settings, fitCorrection, solver, accuracy, effort);
  }

  /** The indices of the queues to report. */
  public int[] reported(Model model) {
    if (queues.isEmpty()) {
      return IntStream.range(0, model.size()).toArray();
    }
    Map<String, Integer> indices = new HashMap<>();
    queues.forEach(name -> indices.put(name, -1));
    for (int i = 0; i < model.size(); i++) {
      indices.replace(model.queue(i).name(), i);
    }
    for (String name : queues) {
      if (indices.getOrDefault(name, -1) < 0) {
        List<String> known = model.queues().stream().map(Queue::name).toList();
        throw new Failure(new Fault.UnknownName(Fault.UnknownName.Kind.QUEUE, name, known));
      }
    }
    return queues.stream().distinct().mapToInt(name -> indices.getOrDefault(name, -1)).toArray();
  }
}
