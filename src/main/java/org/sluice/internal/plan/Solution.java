package org.sluice.internal.plan;

import org.sluice.internal.observe.Trajectory;
import org.sluice.internal.problem.MethodId;

/**
 * One method's answer.
 *
 * @param seconds how long it took by the clock
 * @param work how long it took as {@link Work} counts, which is repeatable
 * @param accuracy of the mean lengths
 * @param ofWaits of the waits and journeys, in the measure of {@link WaitErrors}
 * @param overall what holds for everything that was asked
 */
public record Solution(
    MethodId method,
    Trajectory trajectory,
    double seconds,
    double work,
    Accuracy accuracy,
    Accuracy ofWaits,
    Accuracy overall) {
  Solution(
      MethodId method,
      Trajectory trajectory,
      double seconds,
      double work,
      Accuracy accuracy,
      Accuracy ofWaits) {
    this(
        method,
        trajectory,
        seconds,
        work,
        accuracy,
        ofWaits,
        trajectory.waits() == null ? accuracy : accuracy.worst(ofWaits));
  }

  Solution with(Accuracy newAccuracy, Accuracy newOfWaits) {
    return new Solution(method, trajectory, seconds, work, newAccuracy, newOfWaits);
  }

  Solution with(Accuracy newOverall) {
    return new Solution(method, trajectory, seconds, work, accuracy, ofWaits, newOverall);
  }
}
