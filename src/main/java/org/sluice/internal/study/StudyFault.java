package org.sluice.internal.study;

import org.sluice.internal.expression.Parser;
import org.sluice.internal.outcome.Fault;
import org.sluice.internal.problem.MethodId;

/** Why a study was refused, or gave no answer. */
public sealed interface StudyFault extends Fault {
  record BadAxis(String text) implements StudyFault, Fault.Refusal {}

  record BadRange(String text) implements StudyFault, Fault.Refusal {}

  record BadCondition(String text) implements StudyFault, Fault.Refusal {}

  /** {@code complaint} is the parser's, about the expression on the right of a comparison. */
  record BadLimit(String text, String complaint) implements StudyFault, Fault.Refusal {}

  record BadGoal(String text) implements StudyFault, Fault.Refusal {}

  /** {@code subject} is empty if no queue was named. */
  record NoTarget(String subject) implements StudyFault, Fault.Refusal {}

  record NoJourneys(MethodId method) implements StudyFault, Fault.Refusal {}

  record NoOwnServers(String queue, String group) implements StudyFault, Fault.Refusal {}

  record NotFollowed(String journey, MethodId method) implements StudyFault, Fault.Refusal {}

  record EmptyRange(String parameter) implements StudyFault, Fault.Refusal {}

  record NoPercentiles(MethodId method) implements StudyFault, Fault.Refusal {}

  record WholeParameter(String parameter) implements StudyFault, Fault.Refusal {}

  record TooFewObservations(int values, int parameters) implements StudyFault, Fault.Refusal {}

  /** A column's unit is not that of what it is said to observe, or it observes no series. */
  record WrongColumn(String heading, String observes, Parser.Dimension dimension)
      implements StudyFault, Fault.Refusal {}

  record SetByTheData(String parameter) implements StudyFault, Fault.Refusal {}

  /** A parameter also sets something that cannot change with time. */
  record NoSchedule(String parameter) implements StudyFault, Fault.Refusal {}

  record TooManyValues(long values, int most) implements StudyFault, Fault.Refusal {}

  /**
   * A shift's length, start or break is no whole number of intervals, or it fits nowhere in the
   * run.
   */
  record BadShift(String name, double length, boolean fits) implements StudyFault, Fault.Refusal {}

  enum Request implements StudyFault, Fault.Refusal {
    AXES_NOT_DISTINCT,
    NO_PARAMETERS,
    FREE_NOT_DISTINCT,
    NO_TIME_AFTER_ZERO,
    TOO_MANY_QUEUES,
    GOAL_NEEDS_NO_SERVERS,
    STAFFING_NEEDS_AN_END,
    SHIFTS_NEED_INTERVALS,
    SCHEDULE_NEEDS_AN_END,
    NO_VALID_POINT,
    TOO_FEW_RUNS_FOR_PERCENTILE
  }
}
