package org.sluice.bench;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.sluice.Fixtures;
import org.sluice.Options;
import org.sluice.internal.observe.Statistic;
import org.sluice.internal.plan.Analysis;
import org.sluice.internal.plan.Request;
import org.sluice.internal.problem.MethodId;
import org.sluice.internal.study.Gradients;
import org.sluice.internal.study.ParametricModel;

/** The gradient of a line's peaks by its 50 rates of service, against one solve. */
public final class GradientCost {
  private static final int QUEUES = 50;

  private GradientCost() {}

  public static void main(String[] arguments) {
    List<String> names = IntStream.range(0, QUEUES).mapToObj(k -> "mu" + k).toList();
    StringBuilder yaml = new StringBuilder("until: 60\nparameters:\n");
    names.forEach(name -> yaml.append("  ").append(name).append(": 5\n"));
    yaml.append("queues:\n");
    for (int k = 0; k < QUEUES; k++) {
      String arrivals = k == 0 ? "'6 + 8 * pulse(5, 10)'" : "0";
      String next = k + 1 < QUEUES ? ", next: q" + (k + 1) : "";
      yaml.append(
          "  q%d: {arrivals: %s, servers: 2, service: mu%d%s}\n".formatted(k, arrivals, k, next));
    }
    ParametricModel model = Fixtures.parametric(yaml.toString());
    List<Statistic> peaks =
        IntStream.range(0, QUEUES).mapToObj(k -> Statistic.ofQueue(k, "peak")).toList();
    for (MethodId method : List.of(MethodId.FLUID, MethodId.MOMENTS)) {
      Request request =
          Fixtures.request(Options.defaults().threads(1)).single(method, Request.Detail.MEASURES);
      Analysis run = Analysis.of(model.compile(), request);
      double solve = warm(() -> Analysis.of(model.compile(), request));
      double gradient =
          warm(
              () ->
                  assertThat(
                          new Gradients(model, names, run).at(peaks, DoubleStream.empty(), false))
                      .isPresent());
      Timing.row(
          "%s: one solve %.4f s; the gradient %.4f s, or %.1f solves",
          method.word(), solve, gradient, gradient / solve);
    }
  }

  private static double warm(Runnable work) {
    double spent = 0;
    while (spent < 4) {
      spent += Timing.of(work);
    }
    return Timing.median(9, () -> Timing.of(work));
  }
}
