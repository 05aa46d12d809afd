package org.sluice;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaCodeUnitAccess;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.lang.syntax.ArchRuleDefinition;
import java.io.IOException;
import java.lang.reflect.Executable;
import java.lang.reflect.Modifier;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.sluice.error.InputException;
import org.sluice.error.SolverException;
import org.sluice.internal.equations.Compiled;
import org.sluice.internal.plan.Request;
import org.sluice.internal.problem.Problem;
import org.sluice.internal.result.RunResult;
import org.sluice.internal.steady.Steady;
import org.sluice.internal.study.ParametricModel;
import org.sluice.internal.study.sweep.SweepJob;
import org.sluice.internal.util.Words;
import org.sluice.internal.util.Work;

class ArchitectureTest {
  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .withImportOption(location -> !location.contains("/test-classes/"))
          .importPackages("org.sluice");

  /** A package may import only those before it. */
  private static final List<String> LAYERS =
      List.of(
          "outcome",
          "util",
          "expression",
          "numerics",
          "model",
          "format",
          "process",
          "equations",
          "closure",
          "steady",
          "problem",
          "observe",
          "methods",
          "longrun",
          "structure",
          "plan",
          "study",
          "learn",
          "result",
          "report.text",
          "report.chart",
          "report.data",
          "report.html");

  private static String[] internal(List<String> names) {
    return Stream.concat(
            names.stream().map(name -> "org.sluice.internal." + name + ".."),
            Stream.of("org.sluice", "org.sluice.cli.."))
        .toArray(String[]::new);
  }

  private static void forbid(String from, String... to) {
    ArchRuleDefinition.noClasses()
        .that()
        .resideInAPackage(from)
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(to)
        .check(CLASSES);
  }

  @Test
  void importsRunOneWay() {
    for (int k = 0; k < LAYERS.size(); k++) {
      forbid(
          "org.sluice.internal." + LAYERS.get(k) + "..",
          internal(LAYERS.subList(k + 1, LAYERS.size())));
    }
    for (String solver : LAYERS.subList(LAYERS.indexOf("process"), LAYERS.indexOf("study"))) {
      forbid("org.sluice.internal." + solver + "..", "org.sluice.internal.format..");
    }
    forbid("org.sluice.internal.report.*..", "org.sluice.internal.report");
    for (String layer : LAYERS.subList(0, LAYERS.indexOf("report.text"))) {
      forbid("org.sluice.internal." + layer + "..", "org.sluice.internal.report");
    }
    forbid("org.sluice.internal.model..", "java.io..", "java.nio..");
    forbid("org.sluice.cli..", "org.sluice.internal..");
  }

  @Test
  void numericalCodeNeitherWordsNorNamesFlags() throws IOException {
    ArchRuleDefinition.noClasses()
        .that()
        .resideInAnyPackage(
            LAYERS.subList(LAYERS.indexOf("process"), LAYERS.indexOf("learn")).stream()
                .map(name -> "org.sluice.internal." + name + "..")
                .toArray(String[]::new))
        .should()
        .accessClassesThat()
        .belongToAnyOf(Words.class, InputException.class, SolverException.class)
        .check(CLASSES);
    try (Stream<Path> files = Files.walk(Path.of("src/main/java"))) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        if (!file.toString().matches(".*[/\\\\](report|cli)[/\\\\].*")) {
          assertThat(Files.readString(file))
              .as("%s", file)
              .doesNotContainPattern("\"[^\"\\n]*--[a-z]");
        }
      }
    }
  }

  /**
   * Whatever solves or proves something is handed a model, a problem, a request or a steady state,
   * or runs under a budget of work.
   */
  @Test
  void reportsComputeNothing() {
    Set<String> inputs =
        Stream.of(Compiled.class, Problem.class, Request.class, Steady.class, ParametricModel.class)
            .map(Class::getName)
            .collect(Collectors.toSet());
    DescribedPredicate<JavaCodeUnitAccess<?>> computes =
        DescribedPredicate.describe(
            "code that solves",
            call -> {
              JavaClass owner = call.getTargetOwner();
              return owner.getPackageName().matches("org\\.sluice\\.internal\\.(?!report).*")
                  && (owner.isEquivalentTo(Work.class)
                      || owner.isEquivalentTo(SweepJob.Runner.class)
                      || call.getName().matches("solve|locally")
                      || (!isInstanceMethod(call)
                          && call.getTarget().getRawParameterTypes().stream()
                              .anyMatch(type -> inputs.contains(type.getName()))));
            });
    List<String> calls =
        CLASSES.stream()
            .filter(type -> type.getPackageName().startsWith("org.sluice.internal.report"))
            .flatMap(type -> type.getCodeUnitAccessesFromSelf().stream())
            .filter(computes)
            .map(JavaCodeUnitAccess::getDescription)
            .toList();
    assertThat(calls).isEmpty();
    // The rule does see the computations where they belong.
    assertThat(CLASSES.get(RunResult.class).getCodeUnitAccessesFromSelf()).anyMatch(computes);
  }

  /** Such a method reads the result that it belongs to. */
  private static boolean isInstanceMethod(JavaCodeUnitAccess<?> call) {
    return call.getTarget()
        .resolveMember()
        .filter(unit -> unit.isMethod() && !unit.getModifiers().contains(JavaModifier.STATIC))
        .isPresent();
  }

  /** The file makes every change to the API a deliberate one, which a review can see. */
  @Test
  void thePublicSurfaceIsExactlyWhatIsListed() throws IOException {
    List<String> surface =
        CLASSES.stream()
            .filter(
                type -> List.of("org.sluice", "org.sluice.error").contains(type.getPackageName()))
            .map(JavaClass::reflect)
            .filter(type -> Modifier.isPublic(type.getModifiers()))
            .flatMap(
                type ->
                    Stream.of(
                            Stream.of(type.toGenericString()),
                            Stream.of(type.getFields()).map(Object::toString),
                            Stream.<Executable>concat(
                                    Stream.of(type.getDeclaredMethods()),
                                    Stream.of(type.getConstructors()))
                                .filter(
                                    member ->
                                        Modifier.isPublic(member.getModifiers())
                                            && !member.isSynthetic())
                                .map(Executable::toGenericString))
                        .flatMap(lines -> lines))
            .map(
                line ->
                    line.replaceAll(
                        "\\b(java\\.(lang|util(\\.function)?|io|nio\\.file|awt\\.image)|org\\.sluice)\\.|^public"
                            + " ",
                        ""))
            .sorted()
            .toList();
    Files.write(Path.of("target/public-api.txt"), surface);
    assertThat(surface)
        .noneMatch(line -> line.contains("internal"))
        .containsExactlyInAnyOrderElementsOf(
            Files.readAllLines(Path.of("src/test/resources/public-api.txt")));
  }
}
