package org.sluice.internal.format.text;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.sluice.error.InputException;
import org.sluice.internal.util.Words;

/** Collects what is wrong with some input, so that all of it is reported at once. */
public final class Problems {
  private static final int MAX_SHOWN = 100;

  /** The same words at more places than this are one problem. */
  private static final int MAX_REPEATS = 3;

  private static final Pattern PARTICULARS = Pattern.compile("'.*'|(?<!:)-?\\d[\\d.e]*+");

  /** The first few places that share a cause, and how many there are. */
  private record Cause(List<Problem> first, long count, boolean merged) {
    Cause and(Cause next) {
      return first.containsAll(next.first)
          ? this
          : new Cause(
              Stream.concat(first.stream(), next.first.stream()).limit(MAX_REPEATS + 1).toList(),
              count + 1,
              merged || count >= MAX_REPEATS);
    }

    Stream<Problem> shown() {
      if (!merged || count == 1) {
        return first.stream();
      }
      Problem lead = first.get(0);
      Location next = first.get(1).at;
      String where = next.line() == 0 ? "at " + next : "on line " + next.line();
      String more =
          Words.fill(" (and %s more like it, the next %s)", Words.count(count - 1.0), where);
      return Stream.of(new Problem(lead.at, lead.text + more));
    }
  }

  private record Problem(Location at, String text) {}

  private final Map<String, Cause> problems = new LinkedHashMap<>();
  private final List<String> warnings = new ArrayList<>();
  private long hidden;

  /** The message is a template for {@link Words#fill}. */
  public void add(Location at, String message, Object... values) {
    String text = Words.fill(message, values);
    note(new Problem(at, at + ": " + text), at.file() + text, false);
  }

  /** Adds a problem that is told once, however many places have the same cause. */
  public void addOnce(String cause, Location at, String message, Object... values) {
    note(new Problem(at, at + ": " + Words.fill(message, values)), cause, true);
  }

  /** Keeps an error that has its own place. */
  public void add(Location near, InputException located) {
    String text = String.valueOf(located.getMessage());
    note(new Problem(near, text), text, false);
  }

  /** Keeps a row's error. Those that differ only in the row and in its cell's text are one. */
  public void addForRow(Location row, InputException located) {
    String text = String.valueOf(located.getMessage());
    String cause =
        text.startsWith(row.file() + ":") ? text.substring(row.file().length() + 1) : text;
    note(new Problem(row, text), row.file() + PARTICULARS.matcher(cause).replaceAll(""), true);
  }

  /** These problems and warnings, in a list that can grow apart from this one. */
  public Problems copy() {
    Problems copy = new Problems();
    copy.problems.putAll(problems);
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

  private void note(Problem problem, String cause, boolean merged) {
    Cause known = problems.get(cause);
    if (known == null && full()) {
      hidden++;
    } else if (known == null || !known.first.get(0).text.equals(problem.text)) {
      problems.merge(cause, new Cause(List.of(problem), 1, merged), Cause::and);
    }
  }

  /** Whether further problems are only counted, so that working out a hint would be wasted. */
  public boolean full() {
    return problems.size() >= MAX_SHOWN;
  }

  public boolean any() {
    return !problems.isEmpty();
  }

  public void warn(String message, Object... values) {
    warnings.add(Words.fill(message, values));
  }

  public List<String> warnings() {
    return warnings.isEmpty() ? List.of() : warnings.stream().distinct().toList();
  }

  public void throwIfAny() {
    if (any()) {
      Comparator<Problem> order =
          Comparator.comparing((Problem p) -> p.at.file())
              .thenComparingInt(p -> p.at.line())
              .thenComparingInt(p -> p.at.column());
      throw new InputException(
          problems.values().stream()
                  .flatMap(Cause::shown)
                  .sorted(order)
                  .map(Problem::text)
                  .distinct()
                  .collect(Collectors.joining("\n"))
              + (hidden > 0 ? "\nand " + Words.count((double) hidden) + " more problems" : ""));
    }
  }
}
