package org.sluice.cli;

import java.util.function.DoubleConsumer;

/** A bar on a terminal's standard error, once work has taken two seconds. */
final class Progress implements DoubleConsumer {
  private static final int WIDTH = 30;

  /**
   * The launcher knows whether standard error is a terminal; Java 17 only whether input and output
   * are.
   */
  @SuppressWarnings("SystemConsoleNull")
  private final boolean terminal =
      Boolean.parseBoolean(
          System.getProperty("sluice.terminal", Boolean.toString(System.console() != null)));

  private volatile long due = System.nanoTime() + 2_000_000_000;
  private boolean drawn;

  @Override
  public void accept(double done) {
    if (terminal && System.nanoTime() - due > 0) {
      draw(Math.max(0, Math.min(1, done)));
    }
  }

  private synchronized void draw(double done) {
    due = System.nanoTime() + 200_000_000;
    drawn = true;
    int filled = (int) (done * WIDTH);
    String bar = "#".repeat(filled) + " ".repeat(WIDTH - filled);
    System.err.print("\r[" + bar + "] " + (int) (100 * done) + "%  ");
  }

  synchronized void clear() {
    if (drawn) {
      System.err.print("\r" + " ".repeat(WIDTH + 10) + "\r");
    }
    drawn = false;
  }
}
