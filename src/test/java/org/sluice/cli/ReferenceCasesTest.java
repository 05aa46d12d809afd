package org.sluice.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;
import org.sluice.Fixtures;
import org.sluice.Network;

/**
 * Models whose answers were computed independently: by SciPy, an enumerated chain, or a long
 * simulation.
 */
class ReferenceCasesTest {
  @TempDir Path scratch;

  @TestFactory
  Stream<DynamicTest> theCommandLineGivesTheReferenceAnswers() throws IOException {
    Object simulated =
        Fixtures.json(Files.readString(Fixtures.REFERENCE.resolve("simulated.json")));
    List<Object> cases = new ArrayList<>();
    try (Stream<Path> files = Files.list(Fixtures.REFERENCE)) {
      for (Path file :
          files
              .filter(path -> path.getFileName().toString().startsWith("cases"))
              .sorted()
              .toList()) {
        cases.addAll((List<?>) Fixtures.json(Files.readString(file)));
      }
    }
    assertThat(cases).as("reference cases").isNotEmpty();
    return cases.stream()
        .map(item -> (Map<?, ?>) item)
        .filter(item -> Fixtures.THOROUGH || !item.containsKey("slow"))
        .map(
            item ->
                DynamicTest.dynamicTest(
                    item.get("topic") + " " + item.get("args"),
                    () -> check(item, (Map<?, ?>) simulated)));
  }

  /** Runs in a copy of the model's folder, and expects a refusal that names each file. */
  private static void checkIntact(List<?> given, List<?> files, Path copy) throws IOException {
    Path model = Fixtures.REFERENCE.resolve((String) given.get(1));
    try (Stream<Path> beside = Files.list(model.getParent())) {
      for (Path file : beside.toList()) {
        Files.copy(file, copy.resolve(file.getFileName()));
      }
    }
    List<Object> arguments = new ArrayList<>(given);
    arguments.set(1, copy.resolve(model.getFileName()));
    arguments.replaceAll(argument -> argument.toString().replace("{copy}", copy.toString()));
    Cli call = Cli.run(arguments.toArray());
    assertThat(call.status()).isEqualTo(2);
    for (Object name : files) {
      assertThat(call.err()).contains((String) name);
      assertThat(copy.resolve((String) name))
          .hasSameBinaryContentAs(model.resolveSibling((String) name));
    }
  }

  private void check(Map<?, ?> item, Map<?, ?> simulated) throws IOException {
    if (item.get("intact") instanceof List<?> files) {
      checkIntact((List<?>) item.get("args"), files, Files.createTempDirectory(scratch, "copy"));
      return;
    }
    List<Object> arguments = new ArrayList<>((List<?>) item.get("args"));
    String model = (String) arguments.get(1);
    arguments.set(
        1,
        model.startsWith("../data/")
            ? Fixtures.publicData(model.substring(8))
            : Fixtures.REFERENCE.resolve(model));
    arguments.replaceAll(
        argument -> argument.toString().replace("{here}", Fixtures.REFERENCE.toString()));
    if (item.get("never") instanceof List<?> texts) {
      String summary = Cli.run(arguments.toArray()).out().replaceAll("\\s+", " ");
      assertThat(summary).isNotBlank().doesNotContain(texts.toArray(String[]::new));
      if (!item.containsKey("expect")) {
        return;
      }
    }
    arguments.add("--json");
    Cli call = Cli.run(arguments.toArray());
    if (call.status() == 2 && item.get("or_asks") instanceof String key) {
      assertThat(call.err()).contains(key);
      return;
    }
    assertThat(call.status())
        .as(call.err())
        .isEqualTo(item.get("exit") instanceof Double exit ? exit.intValue() : 0);
    if (item.get("mentions") instanceof List<?> mentions) {
      mentions.forEach(text -> assertThat(call.err()).contains((String) text));
    }
    if (item.get("expect") instanceof Map<?, ?> expected) {
      Object result = call.json();
      expected.forEach(
          (path, wanted) -> {
            match((String) path, at(result, path), wanted);
            if (wanted instanceof Map<?, ?> rule && rule.containsKey("margin")) {
              double slack = (Double) rule.get("within");
              double error = Math.abs((Double) at(result, path) - (Double) rule.get("near"));
              assertThat((Double) at(result, rule.get("margin")))
                  .as("margin of %s", path)
                  .isBetween(error / 2 - slack / 8, 4 * slack);
            }
          });
    }
    if (item.get("curves") instanceof Map<?, ?> limits) {
      Object result = call.json();
      limits.forEach(
          (method, limit) ->
              assertThat(
                      Fixtures.error(
                          Network.load(Fixtures.REFERENCE.resolve(model)),
                          queue ->
                              Fixtures.numbers(
                                  Fixtures.at(
                                      result, "methods." + method + ".queues." + queue + ".mean")),
                          queue ->
                              Fixtures.numbers(Fixtures.at(simulated.get(model), "mean." + queue))))
                  .as("%s", method)
                  .isLessThanOrEqualTo((Double) limit));
    }
  }

  private static Object at(Object result, Object path) {
    return Fixtures.at(
        result,
        ((String) path).replace("{best}", String.valueOf(((Map<?, ?>) result).get("best"))));
  }

  private static void match(String path, Object found, Object wanted) {
    if (!(wanted instanceof Map<?, ?> rule)) {
      assertThat(found).as(path).isEqualTo(wanted);
    } else if (rule.get("contains") instanceof Map<?, ?> part && part.containsKey("near")) {
      assertThat((List<?>) found).as(path).anySatisfy(item -> match(path, item, part));
    } else if (rule.get("contains") instanceof Map<?, ?> part) {
      assertThat((List<?>) found)
          .as(path)
          .anySatisfy(
              item ->
                  part.forEach((key, value) -> match(path, ((Map<?, ?>) item).get(key), value)));
    } else if (rule.get("one_of") instanceof List<?> choices) {
      assertThat(found).as(path).isIn(choices);
    } else if (rule.get("at_most") instanceof Double most) {
      assertThat((Double) found).as(path).isLessThanOrEqualTo(most);
    } else if (rule.get("near") instanceof Double near) {
      assertThat((Double) found).as(path).isCloseTo(near, within((Double) rule.get("within")));
    } else {
      assertThat(Fixtures.numbers(found))
          .as(path)
          .containsExactly(Fixtures.numbers(rule.get("near")), within((Double) rule.get("within")));
    }
  }
}
