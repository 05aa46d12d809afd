package org.sluice.internal.learn;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Function;
import org.sluice.internal.util.Ceiling;

/**
 * One small network with its scales, trained by Adam (Kingma and Ba 2015) on the logarithms of its
 * rates.
 */
record Learner(Neurons neurons, List<Scale> inputs, List<Scale> outputs) {
  private static final double MIN_RATE = 1e-6;
  private static final double MAX_RATE = 1e4;

  /** Keeps Adam's divisor off 0. */
  private static final double EPSILON = 1e-12;

  private static final int BATCH = 16;
  private static final double RATE = 0.05;

  /** The seconds that a step takes for each rate of the network. */
  private static final double A_RATE = 1e-7;

  static Learner train(
      Rows rows,
      int count,
      List<String> inputNames,
      List<String> outputNames,
      Recipe recipe,
      SplittableRandom random) {
    Function<String, Scale> scale = name -> Scale.of(name, Arrays.copyOf(rows.column(name), count));
    Learner learner =
        new Learner(
            new Neurons(
                inputNames.size(), recipe.hidden(), outputNames.size(), recipe.recurrent(), random),
            inputNames.stream().map(scale).toList(),
            outputNames.stream().map(scale).toList());
    learner.descend(
        inputNames.stream().map(rows::column).toList(),
        outputNames.stream().map(rows::column).toList(),
        count,
        recipe,
        random);
    return learner;
  }

  private void descend(
      List<double[]> x, List<double[]> y, int count, Recipe recipe, SplittableRandom random) {
    double[] rates = neurons.rates;
    Ceiling.TRAINING_TIME.require(A_RATE * rates.length * recipe.steps());
    double[] gradient = new double[rates.length];
    double[] momentum = new double[rates.length];
    double[] power = new double[rates.length];
    double[] loads = new double[inputs.size()];
    double[] derivatives = new double[outputs.size()];
    for (int step = 1; step <= recipe.steps(); step++) {
      Arrays.fill(gradient, 0);
      for (int sample = 0; sample < BATCH; sample++) {
        int row = random.nextInt(count);
        for (int k = 0; k < loads.length; k++) {
          Scale scale = inputs.get(k);
          // Uniform noise on (-sqrt 3, sqrt 3) has a variance of 1.
          double reach = recipe.noise() * scale.spread() * Math.sqrt(3);
          loads[k] = scale.load(x.get(k)[row] + reach * random.nextDouble(-1, 1));
        }
        neurons.solve(loads);
        Arrays.setAll(
            derivatives,
            k -> neurons.busy[neurons.firstOutput + k] - outputs.get(k).load(y.get(k)[row]));
        neurons.addGradient(derivatives, gradient);
      }
      double rate =
          RATE
              * (1 + Math.cos(Math.PI * step / recipe.steps()))
              / 2
              * Math.sqrt(1 - Math.pow(0.99, step))
              / (1 - Math.pow(0.9, step));
      for (int k = 0; k < rates.length; k++) {
        double derivative = gradient[k] * rates[k];
        momentum[k] += 0.1 * (derivative - momentum[k]);
        power[k] += 0.01 * (derivative * derivative - power[k]);
        double moved = rates[k] * Math.exp(-rate * momentum[k] / (Math.sqrt(power[k]) + EPSILON));
        rates[k] = Math.max(MIN_RATE, Math.min(MAX_RATE, moved));
      }
      neurons.refresh();
    }
  }

  double[] predict(Rows rows, int row) {
    neurons.solve(
        inputs.stream().mapToDouble(in -> in.load(rows.column(in.column())[row])).toArray());
    double[] values = Arrays.copyOfRange(neurons.busy, neurons.firstOutput, neurons.size);
    Arrays.setAll(values, k -> outputs.get(k).offset() + outputs.get(k).span() * values[k]);
    return values;
  }
}
