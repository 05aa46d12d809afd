package org.sluice;

import java.util.function.Supplier;
import org.sluice.error.InputException;
import org.sluice.error.SolverException;
import org.sluice.internal.equations.Compiled;
import org.sluice.internal.outcome.Failure;
import org.sluice.internal.outcome.Fault;
import org.sluice.internal.report.text.FaultWording;
import org.sluice.internal.util.Ceiling;

/** The border at which a typed failure becomes one of the two public exceptions. */
final class Failures {
  private Failures() {}

  /** Does work on a model; any advice names only methods that take it. */
  static <T> T worded(Compiled compiled, Supplier<T> work) {
    try {
      return work.get();
    } catch (Failure failure) {
      throw exception(failure, FaultWording.about(compiled));
    }
  }

  static <T> T worded(Supplier<T> work) {
    try {
      return work.get();
    } catch (Failure failure) {
      throw exception(failure, FaultWording.GENERAL);
    }
  }

  static void require(Ceiling ceiling, double amount) {
    try {
      ceiling.require(amount);
    } catch (Failure failure) {
      throw exception(failure, FaultWording.GENERAL);
    }
  }

  static RuntimeException exception(Failure failure, FaultWording wording) {
    String message = wording.of(failure.fault());
    RuntimeException exception =
        failure.fault() instanceof Fault.Refusal
            ? new InputException(message)
            : new SolverException(message);
    exception.initCause(failure);
    return exception;
  }
}
