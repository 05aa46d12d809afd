package org.sluice.internal.numerics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntSupplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CircuitTest {
  private static double[] derivatives(Circuit circuit, double... state) {
    circuit.evaluate(state, false);
    return IntStream.range(0, state.length).mapToDouble(circuit::derivative).toArray();
  }

  private static double[][] matrix(Circuit circuit, CircuitJacobian jacobian, double... state) {
    circuit.evaluate(state, false);
    jacobian.update();
    double[][] matrix = new double[state.length][state.length];
    jacobian.visit((row, column, value) -> matrix[row][column] += value);
    return matrix;
  }

  /** Sums of products and blocks of two outputs, each of any earlier values. */
  private static Circuit random(SplittableRandom random, int size) {
    Circuit circuit = new Circuit();
    int[] states = IntStream.generate(circuit::state).limit(size).toArray();
    int input = circuit.input();
    circuit.set(input, 0.7);
    List<Integer> values = new ArrayList<>(List.of(Circuit.ZERO, Circuit.ONE, input));
    IntStream.of(states).forEach(values::add);
    IntSupplier any = () -> values.get(random.nextInt(values.size()));
    for (int k = 0; k < 30; k++) {
      if (random.nextInt(4) == 0) {
        Circuit.Block block =
            circuit.block(
                (in, out) -> {
                  out[0] = Math.sin(in[0] - in[1]);
                  out[1] = in[0] / (1 + in[1] * in[1]);
                },
                any.getAsInt(),
                any.getAsInt());
        values.addAll(List.of(block.output(), block.output()));
      } else {
        Circuit.Sum sum = circuit.sum();
        for (int term = 0; term < 3; term++) {
          sum.add(random.nextDouble(-1, 1), any.getAsInt(), any.getAsInt());
        }
        values.add(sum.build());
      }
    }
    for (int k = 0; k < size; k++) {
      circuit.setDerivative(states[k], values.get(values.size() - 1 - k));
    }
    return circuit;
  }

  @Test
  void aDrivenPendulumHasItsDerivativesAndItsJacobian() {
    Circuit circuit = new Circuit();
    int angle = circuit.state();
    int drive = circuit.input();
    int speed = circuit.state();
    int idle = circuit.state();
    int sine = circuit.apply(in -> Math.sin(in[0]), angle);
    circuit.setDerivative(angle, speed);
    circuit.setDerivative(
        speed, circuit.sum().add(-9, sine).add(-0.5, speed, speed).add(1, drive).build());
    circuit.set(drive, 4);

    assertThat(circuit.placeOf(speed)).isEqualTo(1);
    assertThat(circuit.placeOf(idle)).isEqualTo(2);
    assertThat(derivatives(circuit, 1, 2, 3))
        .containsExactly(new double[] {2, 2 - 9 * Math.sin(1), 0}, within(1e-14));
    double[][] matrix = matrix(circuit, new CircuitJacobian(circuit), 1, 2, 3);
    assertThat(matrix[0]).containsExactly(0, 1, 0);
    assertThat(matrix[1]).containsExactly(new double[] {-9 * Math.cos(1), -2, 0}, within(1e-4));
    assertThat(matrix[2]).containsOnly(0);
  }

  @Test
  void productsWithZeroOrOneAddNoInstruction() {
    Circuit circuit = new Circuit();
    int x = circuit.state();
    assertThat(circuit.times(x, Circuit.ZERO)).isEqualTo(Circuit.ZERO);
    assertThat(circuit.times(Circuit.ONE, x)).isEqualTo(x);
    assertThat(circuit.minus(x, Circuit.ZERO)).isEqualTo(x);
    assertThat(circuit.sum().add(0, x, x).build()).isEqualTo(Circuit.ZERO);
    assertThat(circuit.terms()).isZero();
  }

  @Test
  void whatOnlyDescribesTheSolutionIsWorkedOutOnRequest() {
    Circuit circuit = new Circuit();
    int x = circuit.state();
    int square = circuit.times(x, x);
    circuit.setDerivative(x, square);
    int cube = circuit.times(square, x);
    int root = circuit.apply(in -> Math.sqrt(in[0]), cube);

    assertThat(derivatives(circuit, 4)).containsExactly(16);
    assertThat(circuit.get(cube)).isZero();
    circuit.evaluate(new double[] {4}, true);
    assertThat(circuit.get(root)).isEqualTo(8);
  }

  /** The first state is 0, where many entries vanish, and must still get their places. */
  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9})
  void theJacobianAgreesWithCentralDifferencesAtOneStateAfterAnother(int seed) {
    SplittableRandom random = new SplittableRandom(seed);
    int size = 6;
    Circuit circuit = random(random, size);
    CircuitJacobian jacobian = new CircuitJacobian(circuit);
    for (int trial = 0; trial < 3; trial++) {
      double[] state = trial == 0 ? new double[size] : random.doubles(size, -1, 1).toArray();
      double[][] matrix = matrix(circuit, jacobian, state);
      for (int column = 0; column < size; column++) {
        double[] moved = state.clone();
        moved[column] += 1e-6;
        double[] above = derivatives(circuit, moved);
        moved[column] -= 2e-6;
        double[] below = derivatives(circuit, moved);
        for (int row = 0; row < size; row++) {
          assertThat(matrix[row][column])
              .as("row %d, column %d", row, column)
              .isCloseTo((above[row] - below[row]) / 2e-6, within(1e-4));
        }
      }
    }
    assertThat(jacobian.complete()).isTrue();
  }

  @Test
  void aFactorThatReadsAWholeLargeStateIsLeftOutAndThatIsSaid() {
    Circuit circuit = new Circuit();
    int[] states = IntStream.generate(circuit::state).limit(500).toArray();
    Circuit.Sum sum = circuit.sum();
    IntStream.of(states).forEach(state -> sum.add(1, state));
    int total = sum.build();
    IntStream.of(states).forEach(own -> circuit.setDerivative(own, circuit.times(own, total)));
    CircuitJacobian jacobian = new CircuitJacobian(circuit);

    double[][] matrix =
        matrix(circuit, jacobian, IntStream.of(states).mapToDouble(own -> 2).toArray());
    assertThat(jacobian.complete()).isFalse();
    assertThat(matrix[7]).containsOnly(0, 1000).containsOnlyOnce(1000);
    assertThat(matrix[7][7]).isEqualTo(1000);
  }
}
