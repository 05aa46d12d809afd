package org.sluice.internal.outcome;

import java.io.Serializable;
import java.util.List;

/** Why work on a valid request could not be finished. It travels in a {@link Failure}. */
public interface Fault extends Serializable {
  /** A fault of the request itself: it is malformed, or asks for what is not supported. */
  interface Refusal extends Fault {}

  /** A located error in the model's files, which their reader has already worded. */
  record BadModel(String text) implements Refusal {}

  /** A name that is not among those of its kind. */
  record UnknownName(Kind kind, String name, List<String> known) implements Refusal {
    public enum Kind {
      PARAMETER,
      QUEUE,
      SOLVER,
      MEASURE
    }
  }
}
