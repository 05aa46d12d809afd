package org.sluice.internal.methods.simulation;

import java.util.BitSet;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.model.Queue;
import org.sluice.internal.model.Reach;
import org.sluice.internal.model.Timeline;
import org.sluice.internal.observe.Trajectory;
import org.sluice.internal.observe.sampling.ObservationTimes;
import org.sluice.internal.problem.Problem;
import org.sluice.internal.process.Block;
import org.sluice.internal.process.Region;
import org.sluice.internal.steady.Steady;

/**
 * A way for a run to be far behind: a queue with a deadline passes a length from which nearly all
 * who leave it are late, or a client is down.
 *
 * @param client -1 for a queue
 */
record CollapseCriterion(int queue, double length, int client) {
  private static final Set<Steady.Regime> MAY_SPLIT =
      EnumSet.of(Steady.Regime.COEXISTING, Steady.Regime.UNKNOWN, Steady.Regime.UNSETTLED);

  /** How many standard deviations of a Poisson count the length is past the one that turns late. */
  private static final double DEVIATIONS = 3;

  private static final double LASTING = 0.05;

  static List<CollapseCriterion> of(Problem problem) {
    return Stream.concat(
            ofDeadlines(problem).stream(),
            IntStream.range(0, problem.model().clients().size())
                .mapToObj(client -> new CollapseCriterion(-1, 0, client)))
        .toList();
  }

  /** One for each queue with a deadline, if the model may have more than one outcome. */
  private static List<CollapseCriterion> ofDeadlines(Problem problem) {
    Steady end = problem.end();
    if (end != null && !MAY_SPLIT.contains(end.regime())) {
      return List.of();
    }
    return problem.compiled().process().blocks(Block.JoinTimes.class).stream()
        .map(
            block -> {
              Queue queue = problem.model().queue(block.queue());
              double late = queue.lateFrom(Timeline.justBefore(problem.hold()));
              return new CollapseCriterion(
                  block.queue(),
                  Math.min(late + DEVIATIONS * Math.sqrt(late) + 1, (late + queue.capacity()) / 2),
                  -1);
            })
        .filter(backlog -> backlog.length > 1)
        .toList();
  }

  /** The way in which most runs end far behind; null if hardly any run does. */
  static Trajectory.@Nullable Collapse collapse(Program program, Tally tally, int runs) {
    List<CollapseCriterion> backlogs = program.backlogs;
    ObservationTimes observations = program.observations;
    int[] outputs = observations.outputs();
    Trajectory.Collapse worst = null;
    for (int k = 0; k < backlogs.size(); k++) {
      long atEnd = tally.behind[outputs[outputs.length - 1] * backlogs.size() + k];
      int since = outputs.length - 1;
      while (since > 0 && 2 * tally.behind[outputs[since - 1] * backlogs.size() + k] >= atEnd) {
        since--;
      }
      double share = (double) atEnd / runs;
      if (atEnd > 0 && (worst == null || share > worst.share())) {
        worst =
            new Trajectory.Collapse(
                backlogs.get(k).longest(program, tally),
                backlogs.get(k).client,
                share,
                wilson(share, runs),
                Math.max(
                    0, observations.times()[outputs[since]] - backlogs.get(k).lasting(program)));
      }
    }
    return worst;
  }

  /** How long it must have lasted, since a client may be down for a moment in any busy period. */
  double lasting(Program program) {
    return client < 0 ? 0 : LASTING * program.problem.until();
  }

  private int longest(Program program, Tally tally) {
    if (client < 0) {
      return queue;
    }
    BitSet visited =
        Reach.ofTasks(program.model, new int[] {program.model.clients().get(client).to()});
    Region.of(program.model).stream()
        .filter(region -> visited.stream().anyMatch(region::holds))
        .forEach(region -> visited.set(region.entrance()));
    return visited.stream()
        .boxed()
        .max(
            Comparator.comparingLong(
                i ->
                    program.place[i] < 0 || program.problem.compiled().counts(i)
                        ? -1
                        : tally.lastLengths(program.place[i])))
        .orElseThrow();
  }

  /** The further end of Wilson's 95% interval from the share. */
  private static double wilson(double share, int runs) {
    double z2 = 1.96 * 1.96 / runs;
    return (Math.abs(0.5 - share) * z2 + Math.sqrt(z2 * share * (1 - share) + z2 * z2 / 4))
        / (1 + z2);
  }
}
