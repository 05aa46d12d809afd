package org.sluice.internal.plan;

import org.sluice.internal.observe.Trajectory;
import org.sluice.internal.problem.MethodId;
import org.sluice.internal.util.Work;

/**
 * One method's answer.
 *
 * @param seconds how long it took by the clock
 * @param work how long it took as {@link Work} counts, which is repeatable
 */
public record Solution(
    MethodId method, Trajectory trajectory, double seconds, double work, Accuracy accuracy) {
  Solution with(Accuracy measured) {
    return new Solution(method, trajectory, seconds, work, measured);
  }
}
