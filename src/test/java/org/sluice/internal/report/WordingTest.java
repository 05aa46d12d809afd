package org.sluice.internal.report;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.lang.reflect.RecordComponent;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.sluice.Fixtures;
import org.sluice.internal.model.Model;
import org.sluice.internal.outcome.Fault;
import org.sluice.internal.outcome.Finding;
import org.sluice.internal.problem.MethodId;
import org.sluice.internal.report.text.FaultWording;
import org.sluice.internal.report.text.FindingWording;

/** Java 17 cannot switch over records exhaustively, so this test does what the compiler would. */
class WordingTest {
  static Stream<Object> outcomes() {
    return new ClassFileImporter()
        .importPackages("org.sluice.internal").stream()
            .map(JavaClass::reflect)
            .filter(
                type -> Fault.class.isAssignableFrom(type) || Finding.class.isAssignableFrom(type))
            .filter(type -> !type.isInterface())
            .flatMap(
                type ->
                    type.isEnum() ? Stream.of(type.getEnumConstants()) : Stream.of(sample(type)));
  }

  private static Object sample(Class<?> type) {
    if (type.isEnum()) {
      return type == MethodId.class ? MethodId.SIMULATION : type.getEnumConstants()[0];
    }
    if (type == Model.class) {
      return Fixtures.compile("queues: {a: {service: 1}}").model();
    }
    Map<Class<?>, Object> plain =
        Map.of(
            int.class,
            2,
            long.class,
            2L,
            double.class,
            0.5,
            boolean.class,
            true,
            String.class,
            "text",
            List.class,
            List.of(),
            double[].class,
            new double[] {1, 2});
    if (plain.containsKey(type)) {
      return plain.get(type);
    }
    if (type.isInterface()) {
      return type.isSealed()
          ? sample(type.getPermittedSubclasses()[0])
          : new Fault.BadModel("text");
    }
    Class<?>[] parts =
        Stream.of(type.getRecordComponents())
            .map(RecordComponent::getType)
            .toArray(Class<?>[]::new);
    try {
      return type.getDeclaredConstructor(parts)
          .newInstance(Stream.of(parts).map(WordingTest::sample).toArray());
    } catch (ReflectiveOperationException e) {
      throw new LinkageError(type.getName(), e);
    }
  }

  @ParameterizedTest
  @MethodSource("outcomes")
  void everyOutcomeHasWordsAndAdvisesOnlyMethodsThatTakeTheModel(Object outcome) {
    FaultWording faults = new FaultWording(MethodId.SIMULATION::equals);
    String text =
        outcome instanceof Fault fault ? faults.of(fault) : FindingWording.of((Finding) outcome);
    assertThat(text)
        .isNotBlank()
        .doesNotContainPattern("--method (fluid|corrected|marginal|pair|exact)");
  }
}
