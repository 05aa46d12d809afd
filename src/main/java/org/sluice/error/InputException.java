package org.sluice.error;

/** A model, a data file or a request that Sluice refuses. The command line exits with 2. */
public final class InputException extends RuntimeException {
  private static final long serialVersionUID = 1;

  /**
   * Creates the failure.
   *
   * @param message one problem a line, each as {@code file:line:column: text} where it has a place
   */
  public InputException(String message) {
    super(message);
  }
}
