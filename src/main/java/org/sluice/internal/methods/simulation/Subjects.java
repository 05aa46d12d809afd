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
import org.sluice.internal.observe.waits.Occupancy;
import org.sluice.internal.problem.Problem;
import org.sluice.internal.process.Supply;
import org.sluice.internal.util.Doubles;
import org.sluice.internal.util.Ints;

/**
 * Whose customers a simulation times. A <em>subject</em> is a reported queue, a journey or a
 * client, numbered in that order. Unless waits are asked for, the only subjects are the queues
 * whose mean sojourn time does not follow from the lengths that arrivals find.
 */
final class Subjects {
  /** For each queue, its subject or -1. */
  final int[] ofQueue;

  /** For each queue, the subjects of the journeys that start there. */
  final int[][] ofOrigin;

  /** For each queue, whether the lengths that arrivals find are counted, since PASTA may fail. */
  final boolean[] finds;

  /** The queues that are subjects. */
  final int[] queues;

  /** For each of those, the queues {@link Occupancy#inside} it. */
  final int[][] inside;

  final int count;

  /** How many of a {@link Cohort}'s sums are kept. */
  final int sums;

  /** For each subject, its target or NaN, and whether that is a target for the wait. */
  final double[] limits;

  final boolean[] onTheWait;

  /** Whether waits are asked for, and whether that includes any journey. */
  final boolean asked;

  final boolean journeys;
  private final int firstClient;
  private final int offset;

  /** The cohorts' sums begin at {@code offset} in a batch. */
  Subjects(Problem problem, int offset) {
    this.offset = offset;
    Compiled compiled = problem.compiled();
    Model model = problem.model();
    asked = problem.waits();
    int[] reported = problem.wants(Problem.Extra.SERIES) ? problem.reported() : new int[0];
    queues =
        IntStream.of(reported)
            .filter(i -> !compiled.counts(i) && (asked || !byLengths(compiled, i)))
            .toArray();
    inside =
        IntStream.of(queues)
            .mapToObj(i -> Occupancy.of(compiled.stations(), i).inside())
            .toArray(int[][]::new);
    List<Journey> paths = asked ? model.journeys() : List.of();
    firstClient = queues.length + paths.size();
    count = firstClient + (asked ? model.clients().size() : 0);
    journeys = !paths.isEmpty();
    sums = asked ? Cohort.SIZE : Cohort.FOR_DELAY;
    ofQueue = Ints.places(queues, model.size());
    ofOrigin = new int[journeys ? model.size() : 0][0];
    limits = Doubles.filled(count, Double.NaN);
    onTheWait = new boolean[count];
    for (int s = 0; s < queues.length; s++) {
      Target target = model.queue(queues[s]).target();
      limits[s] = target == null ? Double.NaN : target.limit();
      onTheWait[s] = target != null && !target.ofStay();
    }
    for (int s = queues.length; s < firstClient; s++) {
      Journey journey = paths.get(s - queues.length);
      int from = journey.from();
      ofOrigin[from] = IntStream.concat(IntStream.of(ofOrigin[from]), IntStream.of(s)).toArray();
      limits[s] = journey.target().value();
    }
    finds = new boolean[model.size()];
    boolean[] routedTo = reported.length == 0 ? finds : Supply.of(compiled.process()).routedTo();
    for (int i : reported) {
      finds[i] = ofQueue[i] < 0 && (routedTo[i] || !poissonFromOutside(compiled, i));
    }
  }

  private static boolean poissonFromOutside(Compiled compiled, int index) {
    return Stream.of(
                Feature.OBSERVING_DISPATCH,
                Feature.POLLING,
                Feature.INTERARRIVAL_TIME,
                Feature.REPLAY,
                Feature.CLIENTS,
                Feature.GROUPS)
            .noneMatch(feature -> compiled.features().at(feature, index))
        && !compiled.uses(Feature.TRANSITIONS)
        && !compiled.uses(Feature.FORK)
        && !compiled.features().reads();
  }

  private static boolean byLengths(Compiled compiled, int index) {
    Discipline discipline = Discipline.of(compiled, index);
    return Discipline.memoryless(compiled, index)
        && (discipline == Discipline.IN_ORDER
            || (discipline == Discipline.OVERTAKEN
                && !compiled.features().at(Feature.BATCH, index)
                && !compiled.features().at(Feature.GROUPS, index)));
  }

  /** A client's subject, or -1. */
  int ofClient(int client) {
    return asked ? firstClient + client : -1;
  }

  /** The number of the cohort of a subject's customers who arrive in one cell. */
  int cohort(int cell, int subject) {
    return cell * count + subject;
  }

  /** Where that cohort's sums begin in a batch. */
  int at(int cell, int subject) {
    return offset + cohort(cell, subject) * sums;
  }
}
