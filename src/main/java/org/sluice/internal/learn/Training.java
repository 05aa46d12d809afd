package org.sluice.internal.learn;

import static org.sluice.internal.format.text.YamlWriter.map;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import org.sluice.internal.equations.Compiled;
import org.sluice.internal.format.ModelSource;
import org.sluice.internal.format.text.YamlWriter;
import org.sluice.internal.model.Predictor;
import org.sluice.internal.steady.SteadySolver;
import org.sluice.internal.util.Parallel;

/** Trained networks, as one ordinary model and as their predictions for every row. */
public record Training(List<String> outputs, double[][] predicted, String model) {
  /** One network from all the inputs to all the outputs. */
  public static Training of(
      Rows rows, int count, List<String> inputs, List<String> outputs, Recipe recipe) {
    SplittableRandom random = new SplittableRandom(recipe.seed());
    return of(rows, List.of(Learner.train(rows, count, inputs, outputs, recipe, random)));
  }

  /** One network for each flow, from the loads of the links that it crosses (Nesti 3.2). */
  public static Training of(
      Rows rows, int count, RoutingMatrix routing, Recipe recipe, int threads) {
    long[] seeds = new SplittableRandom(recipe.seed()).longs(routing.flows().size()).toArray();
    IntFunction<Learner> train =
        flow -> {
          List<String> output = List.of(routing.flows().get(flow));
          SplittableRandom random = new SplittableRandom(seeds[flow]);
          return Learner.train(rows, count, routing.linksOf(flow), output, recipe, random);
        };
    return of(rows, Parallel.map(threads, seeds.length, train));
  }

  private static Training of(Rows rows, List<Learner> learners) {
    double[][] predicted = new double[rows.count()][];
    Arrays.setAll(
        predicted,
        row ->
            learners.stream()
                .flatMapToDouble(own -> DoubleStream.of(own.predict(rows, row)))
                .toArray());
    Document document = new Document();
    for (Learner learner : learners) {
      document.add(learner, learners.size() == 1 ? "" : learner.outputs().get(0).column() + "/");
    }
    return new Training(List.copyOf(document.outputs.keySet()), predicted, document.text());
  }

  /** Applies a saved network: for each row, the steady state with the inputs as parameters. */
  public static double[][] predict(
      ModelSource source,
      Map<String, Double> settings,
      Predictor predictor,
      Rows rows,
      int threads) {
    return Parallel.map(
            threads,
            rows.count(),
            row -> {
              Map<String, Double> values = new HashMap<>(settings);
              predictor
                  .inputs()
                  .forEach((column, parameter) -> values.put(parameter, rows.column(column)[row]));
              double[] busy =
                  SteadySolver.solve(new Compiled(source.model(values)).frozenAt(0), "auto")
                      .queues()
                      .busy();
              return predictor.outputs().stream()
                  .mapToDouble(output -> output.offset() + output.scale() * busy[output.queue()])
                  .toArray();
            })
        .toArray(double[][]::new);
  }

  private static final class Document {
    final Map<String, Object> parameters = new LinkedHashMap<>();
    final Map<String, Object> queues = new LinkedHashMap<>();
    final List<Object> signals = new ArrayList<>();
    final Map<String, String> inputs = new LinkedHashMap<>();
    final Map<String, Object> outputs = new LinkedHashMap<>();

    void add(Learner learner, String prefix) {
      Neurons net = learner.neurons();
      IntFunction<String> name = i -> prefix + name(net, i);
      for (int i = 0; i < net.size; i++) {
        Map<String, Object> next = new LinkedHashMap<>();
        for (int link = 0; link < net.from.length; link++) {
          if (net.from[link] == i) {
            String to = name.apply(net.to[link]);
            double p = net.rates[2 * link + 1] / net.service(i);
            next.put(to, net.rates[2 * link] / net.service(i));
            signals.add(map("from", name.apply(i), "to", to, "p", p));
          }
        }
        Object arrivals =
            i < net.inputs
                ? arrivals(learner.inputs().get(i), net.service(i))
                : (Object) net.rates[net.own(i)];
        queues.put(
            name.apply(i), map("arrivals", arrivals, "service", net.service(i), "next", next));
        if (i >= net.inputs) {
          signals.add(map("to", name.apply(i), "rate", net.rates[net.own(i) + 1]));
        }
        if (i >= net.firstOutput) {
          Scale scale = learner.outputs().get(i - net.firstOutput);
          outputs.put(
              scale.column(),
              map("queue", name.apply(i), "offset", scale.offset(), "scale", scale.span()));
        }
      }
    }

    static String name(Neurons net, int i) {
      if (i < net.inputs) {
        return "in" + (i + 1);
      }
      return i < net.firstOutput
          ? "hidden" + (i - net.inputs + 1)
          : "out" + (i - net.firstOutput + 1);
    }

    String arrivals(Scale scale, double service) {
      String parameter =
          inputs.computeIfAbsent(
              scale.column(),
              column ->
                  column.matches("(?!(?i)(t|n|pi|input\\d+)$)\\p{L}[\\p{L}\\d_]*")
                      ? column
                      : "input" + (inputs.size() + 1));
      parameters.putIfAbsent(parameter, scale.mean());
      return "max(0, "
          + service / scale.span()
          + " * ("
          + parameter
          + " - "
          + scale.offset()
          + "))";
    }

    String text() {
      Map<String, Object> model = map("format", 1, "name", "Trained G-network");
      model.put("parameters", parameters);
      model.put("predicts", map("inputs", inputs, "outputs", outputs));
      model.put("queues", queues);
      model.put("signals", signals);
      return YamlWriter.write(model);
    }
  }
}
