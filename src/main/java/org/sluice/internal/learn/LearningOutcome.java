package org.sluice.internal.learn;

import org.sluice.internal.outcome.Fault;
import org.sluice.internal.outcome.Finding;

/** What can go wrong in training. */
public final class LearningOutcome {
  private LearningOutcome() {}

  public record Diverged() implements Fault {}

  public record ColumnsNotDistinct() implements Fault.Refusal {}

  public record NothingHeldBack() implements Finding {}
}
