package org.sluice.internal.study.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import org.hipparchus.linear.MatrixUtils;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LeastSquaresTest {
  @ParameterizedTest
  @ValueSource(doubles = {0, 1e-6, 5})
  void theFirstStepGoesHalfWayFromAnyStart(double start) {
    List<Double> moves = new ArrayList<>();
    double[] found =
        LeastSquares.optimum(
            new double[] {start},
            point -> new double[] {100 * (point[0] - start - 2)},
            point -> {
              moves.add(point[0] - start);
              return MatrixUtils.createRealMatrix(new double[][] {{100}});
            },
            point -> point,
            1e-6);
    // Levenberg-Marquardt meets its bound to within a tenth.
    assertThat(moves.get(1)).isCloseTo(1, within(0.1));
    assertThat(found[0]).isCloseTo(start + 2, within(1e-9));
  }
}
