package org.sluice.internal.outcome;

/** Carries a {@link Fault} to the API, which words it as one of the public exceptions. */
public final class Failure extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final Fault fault;

  public Failure(Fault fault) {
    super(fault.getClass().getSimpleName());
    this.fault = fault;
  }

  public Fault fault() {
    return fault;
  }

  /** The fault behind a failure, or behind a located error in the model. */
  public static Fault faultOf(RuntimeException thrown) {
    return thrown instanceof Failure failure
        ? failure.fault
        : new Fault.BadModel(String.valueOf(thrown.getMessage()));
  }
}
