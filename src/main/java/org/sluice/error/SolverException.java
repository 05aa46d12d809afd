package org.sluice.error;

/** A valid model on which a solver failed. The command line exits with 1. */
public final class SolverException extends RuntimeException {
  private static final long serialVersionUID = 1;

  /**
   * Creates the failure.
   *
   * @param message where the solver failed, why, and what to try
   */
  public SolverException(String message) {
    super(message);
  }
}
