package org.sluice.internal.model;

/** How truly a model stands for the file that it was translated from. */
public enum Fidelity {
  EXACT,
  APPROXIMATE
}
