package org.sluice.internal.format.text;

import org.sluice.error.InputException;

/** A place in a file, counted from 1. In a CSV file the column counts cells. */
public record Location(String file, int line, int column) {
  @Override
  public String toString() {
    return line == 0 ? file : file + ":" + line + ":" + column;
  }

  public InputException error(String message) {
    return new InputException(this + ": " + message);
  }
}
