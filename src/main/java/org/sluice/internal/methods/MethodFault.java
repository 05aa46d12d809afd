package org.sluice.internal.methods;

import org.sluice.internal.outcome.Fault;
import org.sluice.internal.problem.MethodId;
import org.sluice.internal.process.Features;

/** Why a method gave no answer. */
public sealed interface MethodFault extends Fault {
  record Unsupported(MethodId method, Features.Use what) implements MethodFault, Fault.Refusal {}

  record TooSlow(MethodId method, double seconds) implements MethodFault, Fault.Refusal {}

  /** The chain has more states than {@code limit}; {@code count} says how well they are known. */
  record ChainTooLarge(Count count, double states, int limit)
      implements MethodFault, Fault.Refusal {
    public enum Count {
      ABOUT,
      AT_MOST,
      AT_LEAST
    }
  }

  record TooManyProbabilities(MethodId method, double limit) implements MethodFault {}

  record NeverSettles() implements MethodFault {}

  record NoConsistentDerivative(double time) implements MethodFault {}

  /** The splits and fractions on the fluid's boundaries have no fixed point, or never hold. */
  record EndlessSwitching(double time) implements MethodFault {}

  record Overflow(String queue, double time) implements MethodFault {}

  /** The moment equations have left every distribution behind. */
  record NegativeMean(String queue, double time) implements MethodFault {}
}
