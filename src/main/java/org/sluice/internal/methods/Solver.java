package org.sluice.internal.methods;

import java.util.Optional;
import java.util.Set;
import org.sluice.internal.meanfield.Compiled;
import org.sluice.internal.model.Feature;
import org.sluice.internal.observe.Trajectory;
import org.sluice.internal.problem.Problem;
import org.sluice.internal.util.Words;

/** One method of computing how a network evolves. */
public interface Solver {
  /** What in the model this method cannot do, if anything. */
  Optional<String> refusal(Compiled compiled);

  /** A rough time in seconds, from the model alone, so that the default choice is repeatable. */
  double cost(Problem problem);

  Trajectory solve(Problem problem);

  /** The first feature in use that is among those given, with where it is. */
  static Optional<String> refuse(Compiled compiled, Set<Feature> unsupported) {
    return compiled.features().entrySet().stream()
        .filter(used -> unsupported.contains(used.getKey()))
        .map(used -> used.getKey() + " (at " + Words.quote(used.getValue()) + ")")
        .findFirst();
  }
}
