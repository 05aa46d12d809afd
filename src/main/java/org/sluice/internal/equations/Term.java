package org.sluice.internal.equations;

import org.sluice.internal.model.Schedule;

/** One of the values that the rates of a {@link TermTable} are polynomials in. */
public sealed interface Term permits Term.Slot, Term.Input {
  /** One kernel on one queue. Its value is the kernel's expected weight. */
  record Slot(int queue, Kernel kernel) implements Term {}

  /** A factor on a rate that no kernel gives. */
  sealed interface Input extends Term permits Timed, Gate {}

  record Timed(Schedule schedule) implements Input {}
}
