package org.sluice.internal.format.text;

import org.sluice.error.InputException;
import org.sluice.internal.util.Words;

/**
 * A place in a file, counted from 1. In a CSV file the column counts cells. A model that was built
 * in code has no lines: its line is 0, and {@code file} is a path such as queues.web.service.
 */
public record Location(String file, int line, int column) {
  @Override
  public String toString() {
    return line == 0 ? file : file + ":" + line + ":" + column;
  }

  /** The message is a template for {@link Words#fill}. */
  public InputException error(String message, Object... values) {
    return new InputException(this + ": " + Words.fill(message, values));
  }
}
