package org.sluice;

import java.util.Set;
import java.util.function.Supplier;
import org.sluice.error.InputException;
import org.sluice.error.SolverException;
import org.sluice.internal.equations.Compiled;
import org.sluice.internal.outcome.Failure;
import org.sluice.internal.outcome.Fault;
import org.sluice.internal.plan.Suitability;
import org.sluice.internal.problem.MethodId;
import org.sluice.internal.report.text.FaultWording;
import org.sluice.internal.result.Lazy;
import org.sluice.internal.util.Ceiling;

/** The border at which a typed failure becomes one of the two public exceptions. */
final class Failures {
  private Failures() {}

  /** Does work on a model; any advice names only methods that take it. */
  static <T> T worded(Compiled compiled, Supplier<T> work) {
    return worded(wording(compiled), work);
  }

  static <T> T worded(Supplier<T> work) {
    return worded(FaultWording.GENERAL, work);
  }

  private static <T> T worded(FaultWording wording, Supplier<T> work) {
    try {
      return work.get();
    } catch (Failure failure) {
      throw exception(failure, wording);
    }
  }

  /** Which methods take the model is worked out once, and only if some advice needs it. */
  static FaultWording wording(Compiled compiled) {
    Lazy<Set<MethodId>> refused =
        new Lazy<>(() -> Suitability.refusals(compiled, Double.NaN).keySet());
    return new FaultWording(method -> !refused.get().contains(method));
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
