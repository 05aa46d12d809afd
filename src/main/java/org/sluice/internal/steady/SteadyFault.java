package org.sluice.internal.steady;

import org.sluice.internal.outcome.Fault;
import org.sluice.internal.process.Features;

/** Why no steady state was found. {@code solver} is the name that the user chose it by. */
public sealed interface SteadyFault extends Fault {
  record NotBasic(String solver, Features.Use what) implements SteadyFault, Fault.Refusal {}

  record NoWayOut(String solver) implements SteadyFault, Fault.Refusal {}

  record Saturates(String solver, String queue) implements SteadyFault {}

  record Diverged(String solver, int iterations) implements SteadyFault {}

  record Stuck(double residual) implements SteadyFault {}

  record NoFluidModel(Features.Use what) implements SteadyFault, Fault.Refusal {}

  /** The run is to start in steady state, and the rates of time 0 lead elsewhere. */
  record NoSteadyStart(Steady.Regime regime) implements SteadyFault, Fault.Refusal {}
}
