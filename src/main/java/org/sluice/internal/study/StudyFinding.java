package org.sluice.internal.study;

import java.util.List;
import org.sluice.internal.model.Model;
import org.sluice.internal.outcome.Finding;

/** What a study met that its reader should know. */
public sealed interface StudyFinding extends Finding {
  record NeverFlips(boolean holds, int tried) implements StudyFinding {}

  record FlipsOften(int flips, int tried) implements StudyFinding {}

  record ZeroParameter(String parameter) implements StudyFinding {}

  /** At this many of the values tried, the runs did not show what the condition asks about. */
  record Undecided(int values, int tried) implements StudyFinding {}

  record AtALimit(String parameter, double value) implements StudyFinding {}

  /** A column of rates or times names no unit. */
  record Unitless(String heading, String unit) implements StudyFinding {}

  /** A series misses the fit by this many times one run's spread plus the method's error. */
  record FarFromData(String heading, double times) implements StudyFinding {}

  record HardlyDetermined(String parameter) implements StudyFinding {}

  /** Moving these parameters together changes the fit not at all or, if {@code barely}, little. */
  record Confounded(List<String> parameters, boolean barely) implements StudyFinding {}

  record Resumed(long points) implements StudyFinding {}

  record Restarted() implements StudyFinding {}

  record FirstBadPoint(String status) implements StudyFinding {}

  /**
   * A staffing plan has no servers in this interval, counted from 1, while customers are still
   * there.
   */
  record Strands(Model model, double from, double customers) implements StudyFinding {}
}
