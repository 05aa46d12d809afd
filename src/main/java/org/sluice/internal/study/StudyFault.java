package org.sluice.internal.study;

import org.sluice.internal.outcome.Fault;
import org.sluice.internal.problem.MethodId;

/** Why a study was refused, or gave no answer. */
public sealed interface StudyFault extends Fault {
  record BadAxis(String text) implements StudyFault, Fault.Refusal {}

  record BadCondition(String text) implements StudyFault, Fault.Refusal {}

  /** {@code complaint} is the parser's, about the expression on the right of a comparison. */
  record BadLimit(String text, String complaint) implements StudyFault, Fault.Refusal {}

  record BadGoal(String text) implements StudyFault, Fault.Refusal {}

  /** {@code subject} is empty if no queue was named. */
  record NoTarget(String subject) implements StudyFault, Fault.Refusal {}

  record NoJourneys(MethodId method) implements StudyFault, Fault.Refusal {}

  record NoOwnServers(String queue) implements StudyFault, Fault.Refusal {}

  record EmptyRange(String parameter) implements StudyFault, Fault.Refusal {}

  record NoPercentiles(MethodId method) implements StudyFault, Fault.Refusal {}

  record WholeParameter(String parameter) implements StudyFault, Fault.Refusal {}

  record TooFewObservations(int values, int parameters) implements StudyFault, Fault.Refusal {}

  record FitDiverged(String complaint) implements StudyFault {}

  enum Request implements StudyFault, Fault.Refusal {
    AXES_NOT_DISTINCT,
    NO_PARAMETERS,
    FREE_NOT_DISTINCT,
    NO_TIME_AFTER_ZERO,
    TOO_MANY_QUEUES,
    GOAL_NEEDS_NO_SERVERS,
    STAFFING_NEEDS_AN_END,
    TOO_FEW_RUNS_FOR_PERCENTILE
  }
}
