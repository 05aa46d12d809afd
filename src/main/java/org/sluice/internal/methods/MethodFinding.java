package org.sluice.internal.methods;

import org.sluice.internal.outcome.Finding;
import org.sluice.internal.problem.MethodId;

/** What a method had to approximate or cut short. */
public sealed interface MethodFinding extends Finding {
  record RedrawsCutOff(MethodId method, String queue, int limit) implements MethodFinding {}
}
