package org.sluice.internal.format.jmt;

import org.sluice.internal.format.text.Problems;
import org.sluice.internal.model.Fidelity;

/** What a translation has to tell, and how true it is. */
final class Notes {
  final Problems problems = new Problems();
  private Fidelity fidelity = Fidelity.EXACT;

  /** Tells of a change after which the model is at best this true to the file. */
  void approximate(Fidelity left, String what) {
    problems.warn(what);
    fidelity = left.compareTo(fidelity) > 0 ? left : fidelity;
  }

  Fidelity fidelity() {
    return fidelity;
  }
}
