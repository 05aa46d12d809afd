package org.sluice.internal.methods.simulation;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.equations.Compiled;
import org.sluice.internal.model.Feature;
import org.sluice.internal.model.Queue;
import org.sluice.internal.model.Reach;
import org.sluice.internal.model.Timeline;
import org.sluice.internal.observe.Trajectory;
import org.sluice.internal.problem.Problem;
import org.sluice.internal.process.Block;
import org.sluice.internal.process.Region;
import org.sluice.internal.steady.Steady;

/**
 * A way for a run to be far behind: a queue with a deadline passes a length from which nearly all
 * who leave it are late, or a client is down.
 *
 * @param client -1 for a queue
 * @param lasting how long a client must have been down, since any busy period can down it briefly
 */
record CollapseCriterion(int queue, double length, int client, double lasting) {
  private static final Set<Steady.Regime> MAY_SPLIT =
      EnumSet.of(Steady.Regime.COEXISTING, Steady.Regime.UNKNOWN, Steady.Regime.UNSETTLED);

  /** How many standard deviations of a Poisson count the length is past the one that turns late. */
  private static final double DEVIATIONS = 3;

  /** {@link #lasting} as a fraction of the run. */
  private static final double LASTING = 0.05;

  /** One for each client, and for each deadline if the model may have more than one outcome. */
  static List<CollapseCriterion> of(Problem problem) {
    List<CollapseCriterion> all = new ArrayList<>();
    Steady end = problem.end();
    if (end == null || MAY_SPLIT.contains(end.regime())) {
      for (Block block : problem.compiled().process().blocks(Block.JoinTimes.class)) {
        Queue queue = problem.model().queue(block.queue());
        double late = queue.lateFrom(Timeline.justBefore(problem.hold()));
        double length =
            Math.min(late + DEVIATIONS * Math.sqrt(late) + 1, (late + queue.capacity()) / 2);
        if (length > 1) {
          all.add(new CollapseCriterion(block.queue(), length, -1, 0));
        }
      }
    }
    for (int client = 0; client < problem.model().clients().size(); client++) {
      all.add(new CollapseCriterion(-1, 0, client, LASTING * problem.until()));
    }
    return all;
  }

  boolean met(int[] lengths, ClientState clients, double now) {
    return client < 0 ? lengths[queue] > length : clients.down(client, now - lasting);
  }

  /** The way in which most runs end far behind; null if no run does. */
  static Trajectory.@Nullable Collapse commonest(Program program, Tally tally, int runs) {
    int count = program.collapses.size();
    int[] outputs = program.observations.outputs();
    Trajectory.Collapse worst = null;
    for (int k = 0; k < count; k++) {
      CollapseCriterion own = program.collapses.get(k);
      long atEnd = tally.behind[outputs[outputs.length - 1] * count + k];
      int since = outputs.length - 1;
      while (since > 0 && 2 * tally.behind[outputs[since - 1] * count + k] >= atEnd) {
        since--;
      }
      double fraction = (double) atEnd / runs;
      if (atEnd > 0
          && (atEnd == runs || own.feedsItself(program.problem.compiled()))
          && (worst == null || fraction > worst.fraction())) {
        double halfBy = Math.max(0, program.problem.times()[since] - own.lasting);
        int queue = own.client < 0 ? own.queue : own.longestVisited(program, tally);
        worst =
            new Trajectory.Collapse(queue, own.client, fraction, wilson(fraction, runs), halfBy);
      }
    }
    return worst;
  }

  /**
   * With no retries and nothing that slows the service, a client that is down in some runs is only
   * in a busy period.
   */
  private boolean feedsItself(Compiled compiled) {
    return client < 0
        || compiled.model().clients().stream().anyMatch(own -> own.attempts() > 1)
        || compiled.features().reads()
        || compiled.uses(Feature.SPEED)
        || compiled.uses(Feature.GROUPS)
        || compiled.uses(Feature.DEADLINE);
  }

  /** The reported queue on the client's way that is longest at the end. */
  private int longestVisited(Program program, Tally tally) {
    BitSet visited =
        Reach.ofTasks(program.model, new int[] {program.model.clients().get(client).to()});
    Region.of(program.model).stream()
        .filter(region -> visited.stream().anyMatch(region::holds))
        .forEach(region -> visited.set(region.entrance()));
    ToLongFunction<Integer> length =
        i ->
            program.place[i] < 0 || program.problem.compiled().counts(i)
                ? -1
                : tally.lastLengths(program.place[i]);
    return visited.stream().boxed().max(Comparator.comparingLong(length)).orElseThrow();
  }

  /** The distance from a fraction to the further end of Wilson's 95% confidence interval. */
  private static double wilson(double p, int runs) {
    double z2 = 1.96 * 1.96 / runs;
    return (Math.abs(0.5 - p) * z2 + Math.sqrt(z2 * p * (1 - p) + z2 * z2 / 4)) / (1 + z2);
  }
}
