package org.sluice.internal.closure;

import org.sluice.internal.outcome.Fault;

/** Why a queue's distribution could not be had from its mean. */
public sealed interface ClosureFault extends Fault {
  record NoDistributionWithMean(double mean) implements ClosureFault {}

  record DistributionTooWide() implements ClosureFault {}

  record GroupTooLarge(String group) implements ClosureFault {}

  record FadingSpeed(String name) implements ClosureFault, Fault.Refusal {}
}
