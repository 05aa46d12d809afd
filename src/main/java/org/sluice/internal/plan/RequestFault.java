package org.sluice.internal.plan;

import org.sluice.internal.outcome.Fault;

/** Settings that contradict each other. */
public enum RequestFault implements Fault.Refusal {
  FIT_NEEDS_CORRECTED,
  STUDY_TAKES_ONE_METHOD,
  STUDY_CANNOT_FIT_CORRECTION
}
