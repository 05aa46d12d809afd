package org.sluice.internal.plan;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.equations.Compiled;
import org.sluice.internal.equations.PlainNetwork;
import org.sluice.internal.longrun.LongRunState;
import org.sluice.internal.methods.fluid.FluidLanes;
import org.sluice.internal.model.Model;
import org.sluice.internal.observe.LaneRecorder;
import org.sluice.internal.observe.Trajectory;
import org.sluice.internal.problem.MethodId;
import org.sluice.internal.problem.Problem;
import org.sluice.internal.problem.SteadyTargets;
import org.sluice.internal.steady.PlainRest;
import org.sluice.internal.util.Cancellation;

/**
 * Runs of one model at several values of its parameters, which wait for each other so as to be
 * integrated side by side.
 *
 * <p>They differ only in their rates, their end and their rest. So only the first is compiled, and
 * each problem borrows that network, unless its end or its rest takes a full {@link Setup} to find.
 */
public final class Batch {
  /** Enough for long loops, and few enough that a batch's arrays stay in the cache. */
  public static final int BEST_SIZE = 256;

  private static final Set<Problem.Extra> EXTRAS = EnumSet.of(Problem.Extra.POST_HORIZON);

  /** A borrowed problem has no {@code rest}: its outlook says all that the fates need. */
  private record Run(Model model, Problem problem, @Nullable LongRunState rest) {}

  private final Request request;
  private final boolean measuresOnly;
  private final List<Run> runs = new ArrayList<>();
  private final List<PlainNetwork> networks = new ArrayList<>();
  private final List<LaneRecorder> recorders = new ArrayList<>();
  private @Nullable Compiled first;
  private int[] reported = {};
  private boolean solved;

  public Batch(Request request) {
    this.request = request;
    measuresOnly =
        request.methods().equals(List.of(MethodId.FLUID))
            && !request.settings().details()
            && request.points() == 2;
  }

  /** Adds a run, and says whether it could. */
  public boolean add(Model model) {
    Cancellation.check();
    PlainNetwork network = measuresOnly ? PlainNetwork.of(model) : null;
    if (network == null) {
      return false;
    }
    Compiled like = first == null ? new Compiled(model) : first;
    // This keeps out a feature that the plain network does not know of.
    if (!like.basic()) {
      return false;
    }
    if (first == null) {
      reported = request.reported(model);
      first = like;
    }
    double until = Double.isNaN(request.until()) ? model.until() : request.until();
    PlainRest rest = Double.isNaN(until) ? null : PlainRest.of(network);
    Run run = rest == null ? setUp(model) : new Run(model, borrowed(like, until, rest), null);
    runs.add(run);
    networks.add(network);
    recorders.add(new LaneRecorder(run.problem));
    return true;
  }

  private Run setUp(Model model) {
    Setup setup = Setup.of(new Compiled(model), request, null);
    return new Run(model, setup.posed(MethodId.FLUID), setup.rest());
  }

  private Problem borrowed(Compiled like, double until, PlainRest rest) {
    return new Problem(
        like,
        new double[] {0, until},
        until,
        reported,
        request.settings(),
        EXTRAS,
        new SteadyTargets(rest.means(), rest.growth(), true, false),
        null,
        null,
        () -> {
          throw new IllegalStateException("the fluid needs no forecast");
        });
  }

  /**
   * The measures and fates that {@link Analysis#of} gives for the k-th run; its model may have the
   * numbers of another. All must have been added by now.
   */
  public Analysis analysis(int k) {
    if (!solved) {
      solved = true;
      FluidLanes.solve(networks, recorders, request.settings().tolerance());
    }
    Run run = runs.get(k);
    Trajectory trajectory = recorders.get(k).trajectory();
    if (trajectory == null) {
      return Analysis.of(new Compiled(run.model), request);
    }
    Solution solution =
        new Solution(MethodId.FLUID, trajectory, 0, 0, Accuracy.UNCHECKED, Accuracy.UNCHECKED);
    return new Analysis(run.problem, run.rest, List.of(solution), false, List.of());
  }
}
