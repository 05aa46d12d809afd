package org.sluice.internal.structure;

import org.sluice.internal.outcome.Fault;
import org.sluice.internal.process.Features;

/** Why a study of the fluid's equations was refused. */
public sealed interface DynamicsFault extends Fault, Fault.Refusal {
  enum Study {
    JACOBIAN,
    EQUATIONS,
    PHASE,
    BIFURCATION,
    BOUNDS
  }

  record Unsupported(Study study, Features.Use use) implements DynamicsFault {}

  record Sampled(Study study, String variable) implements DynamicsFault {}

  record TooLarge(Study study, int size, int most) implements DynamicsFault {}

  /** A counter, or a variable that nothing reads, has no equilibrium of its own. */
  record NoAxis(String name) implements DynamicsFault {}

  record OutsideRange(String name, double value) implements DynamicsFault {}

  /** More in this queue may move a rate either way, by a distribution that has no formula. */
  record UnknownSign(String queue) implements DynamicsFault {}

  /** A rule jumps, or reads more than lengths and variables. */
  record UnboundedRule(String place) implements DynamicsFault {}

  /** A parameter changes more than rates, probabilities and initial values. */
  record ShapesADistribution(String parameter) implements DynamicsFault {}

  record WholeParameter(String parameter) implements DynamicsFault {}

  enum Request implements DynamicsFault {
    TWO_AXES,
    NO_RANGES,
    TOO_MANY_RANGES,
    STARTS_STEADY,
    NO_EQUILIBRIUM,
    TOO_FEW_SCENARIOS,
    TOO_MANY_SCENARIOS,
    UNITS_DIFFER
  }
}
