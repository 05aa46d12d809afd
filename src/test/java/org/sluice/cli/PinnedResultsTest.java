package org.sluice.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.sluice.Fixtures;
import org.sluice.internal.util.Words;

/**
 * The numbers that named methods and fixed runs give on the bundled models, so that a change of
 * design can be seen to move none. They are Sluice's own, and prove nothing about accuracy. After a
 * change that is meant to move some, run this with -Dpin=REGEX to record the commands that match.
 * With -Dpinned=REGEX it checks only the commands that hold a match.
 */
class PinnedResultsTest {
  private static final Path FILE = Path.of("src/test/resources/pinned/results.txt");

  /** They describe the work, and not its result. */
  private static final Set<String> UNPINNED =
      Set.of(
          "seconds",
          "steps",
          "residual",
          "iterations",
          "history",
          "evaluations",
          "paths",
          "times",
          "intervals",
          "margins",
          "margin");

  /** A hundred times the solvers' tolerance. The time of a flat peak moves further. */
  private static final double TOLERANCE = 1e-4;

  private static final double TIME_TOLERANCE = 5e-3;

  /** Each line is a command, a tab, and its numbers. */
  @TestFactory
  Stream<DynamicTest> noNumberMoves() throws IOException {
    List<String> lines = new ArrayList<>(Files.readAllLines(FILE));
    String pin = System.getProperty("pin");
    if (pin != null) {
      lines.replaceAll(line -> command(line).matches(pin) ? record(command(line)) : line);
      Files.write(FILE, lines);
    }
    Pattern only = Pattern.compile(System.getProperty("pinned", ""));
    assertThat(lines)
        .as("commands that match")
        .anyMatch(line -> only.matcher(command(line)).find());
    return IntStream.range(0, lines.size())
        .filter(
            k ->
                only.pattern().isEmpty()
                    ? Fixtures.THOROUGH || k % 7 == 0
                    : only.matcher(command(lines.get(k))).find())
        .mapToObj(lines::get)
        .map(line -> DynamicTest.dynamicTest(command(line), () -> check(line)));
  }

  private static String command(String line) {
    return line.substring(0, line.indexOf('\t'));
  }

  private static String record(String command) {
    return numbers(command).values().stream()
        .map(value -> Double.isFinite(value) ? Words.number(value, 8) : value.toString())
        .collect(Collectors.joining(" ", command + "\t", ""));
  }

  private static void check(String line) {
    Map<String, Double> found = numbers(command(line));
    String[] pinned = line.substring(line.indexOf('\t') + 1).split(" ", -1);
    assertThat(found.size()).as("how many numbers there are").isEqualTo(pinned.length);
    List<String> moved = new ArrayList<>();
    int k = 0;
    for (Map.Entry<String, Double> number : found.entrySet()) {
      double old = Double.parseDouble(pinned[k++]);
      double allowed =
          (number.getKey().matches(".*(_time|period)") ? TIME_TOLERANCE : TOLERANCE)
              * Math.max(1, Math.abs(old));
      if (Double.compare(old, number.getValue()) != 0
          && !(Math.abs(number.getValue() - old) <= allowed)) {
        moved.add(number.getKey() + " was " + old + " and is " + number.getValue());
      }
    }
    assertThat(moved).isEmpty();
  }

  /** By their paths in the JSON document. A verdict is 0 or 1, and null is NaN. */
  private static Map<String, Double> numbers(String command) {
    String[] words = (command + " --json").split(" ", -1);
    words[1] = "models/" + words[1] + ".yaml";
    Map<String, Double> numbers = new TreeMap<>();
    collect("", Cli.run((Object[]) words).json(), numbers);
    return numbers;
  }

  private static void collect(String path, Object value, Map<String, Double> numbers) {
    if (value instanceof Map<?, ?> fields) {
      fields.forEach(
          (name, field) -> {
            if (!UNPINNED.contains(name)) {
              collect(path + "." + name, field, numbers);
            }
          });
    } else if (value instanceof List<?> items) {
      IntStream.range(0, items.size()).forEach(k -> collect(path + "." + k, items.get(k), numbers));
    } else if (value instanceof Boolean verdict) {
      numbers.put(path, verdict ? 1.0 : 0.0);
    } else if (!(value instanceof String)) {
      numbers.put(path, value == null ? Double.NaN : (Double) value);
    }
  }
}
