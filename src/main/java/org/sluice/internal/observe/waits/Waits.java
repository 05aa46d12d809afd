package org.sluice.internal.observe.waits;

import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.equations.Compiled;
import org.sluice.internal.model.Feature;
import org.sluice.internal.model.Model;
import org.sluice.internal.problem.Problem;

/**
 * What one method found about time spent.
 *
 * @param queues for each reported queue
 * @param journeys for each of the model's, and then for each client's requests; empty if the method
 *     cannot follow them
 * @param samplingError a simulation's bound on its own error, as {@link WaitErrors} measures it;
 *     else NaN
 */
public record Waits(List<Experience> queues, List<Experience> journeys, double samplingError) {
  /** Null if the method cannot follow them. */
  public @Nullable Experience ofClient(Model model, int client) {
    return journeys.isEmpty() ? null : journeys.get(model.journeys().size() + client);
  }

  /** Without the clients' requests. */
  public List<Experience> named(Model model) {
    return journeys.isEmpty() ? journeys : journeys.subList(0, model.journeys().size());
  }

  /**
   * Whether a method with the exact distribution of the lengths has exact waits and journeys too.
   */
  public static boolean exact(Problem problem) {
    return exact(problem.compiled(), problem.reported());
  }

  public static boolean exact(Compiled compiled, int[] reported) {
    return IntStream.of(reported).allMatch(i -> Discipline.exact(compiled, i))
        && (compiled.model().journeys().isEmpty() || !compiled.features().reads())
        && compiled.model().journeys().stream()
            .allMatch(journey -> oneStop(compiled, journey.from()));
  }

  /** Whether a journey is just one sojourn, whose distribution is exact. */
  private static boolean oneStop(Compiled compiled, int from) {
    IntStream onward = new Stops(compiled).onward(from);
    return Discipline.exact(compiled, from)
        && !compiled.features().at(Feature.LIMIT, from)
        && onward.allMatch(stop -> stop < compiled.model().size() && compiled.counts(stop));
  }
}
