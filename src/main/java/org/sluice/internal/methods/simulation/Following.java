package org.sluice.internal.methods.simulation;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sluice.internal.equations.Compiled;
import org.sluice.internal.model.Feature;
import org.sluice.internal.model.Journey;
import org.sluice.internal.model.Model;
import org.sluice.internal.model.Target;
import org.sluice.internal.observe.waits.Cohort;
import org.sluice.internal.observe.waits.Discipline;
import org.sluice.internal.problem.Problem;
import org.sluice.internal.process.Supply;
import org.sluice.internal.util.Doubles;
import org.sluice.internal.util.Ints;

/**
 * Whom a simulation follows one by one. A <em>subject</em> is a reported queue, a journey or a
 * client whose customers are timed. Unless waits are asked for, those are only the queues whose
 * delay does not follow from the lengths that arrivals find.
 */
final class Following {
  /** For each queue, its subject or -1. */
  final int[] ofQueue;

  /** For each queue, the subjects of the journeys that start there. */
  final int[][] ofOrigin;

  /**
   * Whether the lengths that arrivals find are counted, since they may differ from the
   * distribution.
   */
  final boolean[] finds;

  final int queues;
  final int firstClient;
  final int subjects;

  /** How many of a {@link Cohort}'s sums are kept. */
  final int sums;

  /** For each subject, its target or NaN, and whether that is one on the wait. */
  final double[] limits;

  final boolean[] onTheWait;

  /** For each subject, whether it has no service to start. */
  final boolean[] stocks;

  final boolean[] counters;
  final boolean asked;
  final boolean journeys;

  Following(Problem problem) {
    Compiled compiled = problem.compiled();
    Model model = problem.model();
    asked = problem.waits();
    int[] reported = problem.wants(Problem.Extra.SERIES) ? problem.reported() : new int[0];
    int[] timed =
        IntStream.of(reported)
            .filter(i -> !compiled.counts(i) && (asked || !byLengths(compiled, i)))
            .toArray();
    List<Journey> paths = asked ? model.journeys() : List.of();
    queues = timed.length;
    firstClient = queues + paths.size();
    subjects = firstClient + (asked ? model.clients().size() : 0);
    journeys = !paths.isEmpty();
    sums = asked ? Cohort.SIZE : Cohort.FOR_DELAY;
    ofQueue = Ints.places(timed, model.size());
    ofOrigin = new int[journeys ? model.size() : 0][0];
    counters = new boolean[ofOrigin.length];
    IntStream.range(0, counters.length).forEach(i -> counters[i] = compiled.counts(i));
    limits = Doubles.filled(subjects, Double.NaN);
    onTheWait = new boolean[subjects];
    stocks = new boolean[subjects];
    for (int s = 0; s < queues; s++) {
      Target target = model.queue(timed[s]).target();
      limits[s] = target == null ? Double.NaN : target.limit();
      stocks[s] = model.queue(timed[s]).service().is(0) && !model.queue(timed[s]).entrance();
      onTheWait[s] = target != null && !target.ofStay();
    }
    for (int j = 0; j < paths.size(); j++) {
      int from = paths.get(j).from();
      ofOrigin[from] =
          IntStream.concat(IntStream.of(ofOrigin[from]), IntStream.of(queues + j)).toArray();
      limits[queues + j] = paths.get(j).target().value();
    }
    finds = new boolean[model.size()];
    boolean[] routedTo = reported.length == 0 ? finds : Supply.of(compiled.process()).routedTo();
    for (int i : reported) {
      boolean poisson =
          !routedTo[i]
              && Stream.of(
                      Feature.OBSERVING_DISPATCH,
                      Feature.POLLING,
                      Feature.INTERARRIVAL_TIME,
                      Feature.REPLAY,
                      Feature.CLIENTS,
                      Feature.GROUPS)
                  .noneMatch(feature -> compiled.features().at(feature, i))
              && !compiled.uses(Feature.TRANSITIONS)
              && !compiled.uses(Feature.FORK)
              && !compiled.features().reads();
      finds[i] = ofQueue[i] < 0 && !poisson;
    }
  }

  private static boolean byLengths(Compiled compiled, int index) {
    Discipline discipline = Discipline.of(compiled, index);
    return Discipline.memoryless(compiled, index)
        && (discipline == Discipline.IN_ORDER
            || (discipline == Discipline.OVERTAKEN
                && !compiled.features().at(Feature.BATCH, index)
                && !compiled.features().at(Feature.GROUPS, index)));
  }

  boolean needsLine(int queue) {
    return journeys ? !counters[queue] : ofQueue[queue] >= 0;
  }
}
