package org.sluice.internal.format.text;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.sluice.error.InputException;
import org.sluice.internal.util.Words;

/** Collects what is wrong with some input, so that all of it is reported at once. */
public final class Problems {
  private static final int MOST_SHOWN = 100;

  private record Problem(Location at, String text) {}

  private final Set<Problem> problems = new LinkedHashSet<>();
  private final List<String> warnings = new ArrayList<>();
  private long hidden;

  public void add(Location at, String message) {
    note(at, at + ": " + message);
  }

  /** Keeps an error that has its own place. */
  public void add(Location near, InputException located) {
    note(near, String.valueOf(located.getMessage()));
  }

  /** These problems and warnings, in a list that can grow apart from this one. */
  public Problems copy() {
    Problems copy = new Problems();
    copy.problems.addAll(problems);
    copy.warnings.addAll(warnings);
    copy.hidden = hidden;
    return copy;
  }

  /** Runs a step that stops at its first fault, and keeps the fault. */
  public void attempt(Location near, Runnable step) {
    try {
      step.run();
    } catch (InputException e) {
      add(near, e);
    }
  }

  private void note(Location at, String text) {
    if (full()) {
      hidden++;
    } else {
      problems.add(new Problem(at, text));
    }
  }

  /** Whether further problems are only counted, so that working out a hint would be wasted. */
  public boolean full() {
    return problems.size() >= MOST_SHOWN;
  }

  public boolean any() {
    return !problems.isEmpty();
  }

  public void warn(String message) {
    warnings.add(message);
  }

  public List<String> warnings() {
    return warnings.stream().distinct().toList();
  }

  public void throwIfAny() {
    if (any()) {
      Comparator<Problem> order =
          Comparator.comparing((Problem p) -> p.at.file())
              .thenComparingInt(p -> p.at.line())
              .thenComparingInt(p -> p.at.column());
      throw new InputException(
          problems.stream()
                  .sorted(order)
                  .map(Problem::text)
                  .distinct()
                  .collect(Collectors.joining("\n"))
              + (hidden > 0 ? "\nand " + Words.count((double) hidden) + " more problems" : ""));
    }
  }
}
