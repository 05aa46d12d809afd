package org.sluice;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Assumptions;
import org.sluice.internal.equations.Compiled;
import org.sluice.internal.format.Folder;
import org.sluice.internal.format.ModelSource;
import org.sluice.internal.numerics.Tolerance;
import org.sluice.internal.plan.Effort;
import org.sluice.internal.plan.Request;
import org.sluice.internal.plan.Setup;
import org.sluice.internal.problem.MethodId;
import org.sluice.internal.problem.Problem;
import org.sluice.internal.problem.Settings;
import org.sluice.internal.problem.WaitOptions;
import org.sluice.internal.steady.Steady;
import org.sluice.internal.steady.SteadySolver;
import org.sluice.internal.study.ParametricModel;

/** What many tests share. */
public final class Fixtures {
  public static final Path REFERENCE = Path.of("src/test/resources/reference");

  /** Whether the build was asked for every seed and every slow case. */
  public static final boolean THOROUGH = Boolean.getBoolean("thorough");

  /** Otherwise a costly random test tries one case in this many. */
  public static final int SAMPLED = 5;

  private Fixtures() {}

  public static IntStream seeds(int from, int to) {
    return IntStream.range(from, to).filter(seed -> THOROUGH || seed % SAMPLED == 0);
  }

  public static Options by(Method... methods) {
    return Options.defaults().methods(methods);
  }

  public static QueueRun queue(String yaml, String name, Options options) {
    return Network.parse(yaml).run(options).queue(name);
  }

  public static Compiled compile(String yaml) {
    return new Compiled(
        new ModelSource("model", yaml, Folder.beside(Path.of("model"))).model(Map.of()));
  }

  /** A public data file that is not ours to commit; the test is skipped without it. */
  public static Path publicData(String name) {
    Path file = Path.of("../shared/data", name).toAbsolutePath();
    Assumptions.assumeTrue(Files.exists(file), "no public data beside the checkout");
    return file;
  }

  public static Path write(Path folder, String name, String text) {
    try {
      return Files.writeString(folder.resolve(name), text);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The largest gap between two mean curves, over max(1, the true peak), over all queues. */
  public static double error(
      Network network, Function<String, double[]> found, Function<String, double[]> truth) {
    return network.queues().stream()
        .mapToDouble(
            name -> {
              double[] a = found.apply(name);
              double[] b = truth.apply(name);
              return IntStream.range(0, b.length)
                      .mapToDouble(t -> Math.abs(a[t] - b[t]))
                      .max()
                      .orElseThrow()
                  / Math.max(1, DoubleStream.of(b).max().orElseThrow());
            })
        .max()
        .orElseThrow();
  }

  /** JSON as maps, lists, doubles, text, truth values and nulls. */
  public static Object json(String text) {
    try (JsonParser parser = new JsonFactory().createParser(text)) {
      parser.nextToken();
      Object value = value(parser);
      assertThat(parser.nextToken()).as("anything after the document").isNull();
      return value;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static Object value(JsonParser parser) throws IOException {
    JsonToken token = parser.currentToken();
    if (token == JsonToken.START_OBJECT) {
      Map<String, Object> map = new LinkedHashMap<>();
      for (String name = parser.nextFieldName(); name != null; name = parser.nextFieldName()) {
        parser.nextToken();
        map.put(name, value(parser));
      }
      return map;
    }
    if (token == JsonToken.START_ARRAY) {
      List<Object> list = new ArrayList<>();
      while (parser.nextToken() != JsonToken.END_ARRAY) {
        list.add(value(parser));
      }
      return list;
    }
    if (token.isNumeric()) {
      return parser.getDoubleValue();
    }
    if (token.isBoolean()) {
      return parser.getBooleanValue();
    }
    return token == JsonToken.VALUE_NULL ? null : parser.getText();
  }

  /**
   * The value at a path, which must exist. Its steps are joined by dots, or by bars if a name holds
   * a dot.
   */
  public static Object at(Object document, String path) {
    Object value = document;
    for (String step : path.split(path.contains("|") ? "\\|" : "\\.", -1)) {
      if (value instanceof List<?> list) {
        value = list.get(Integer.parseInt(step) + (step.startsWith("-") ? list.size() : 0));
      } else {
        assertThat(((Map<?, ?>) value).containsKey(step)).as(path).isTrue();
        value = ((Map<?, ?>) value).get(step);
      }
    }
    return value;
  }

  public static double[] numbers(Object list) {
    return ((List<?>) list).stream().mapToDouble(Double.class::cast).toArray();
  }

  /**
   * The methods that accept a model. A new refusal shortens this list silently, so a test that runs
   * it must name the methods that it expects, or take its models from {@link AcceptedModelsTest}.
   */
  public static Method[] supporting(Network network) {
    Check check = network.check();
    return Stream.of(Method.values())
        .filter(method -> check.refusal(method).isEmpty())
        .toArray(Method[]::new);
  }

  /** A run of every queue from its initial length, with no steady state to compare with. */
  public static Problem problem(String yaml, double until, int runs) {
    Compiled compiled = compile(yaml);
    return Problem.bare(
        compiled, Problem.grid(until, 31), Settings.rough(Tolerance.DEFAULT).withRuns(runs));
  }

  /** The steady state by the theorems and the closure alone, without solving the chain. */
  public static Steady byTheorem(String yaml) {
    return SteadySolver.solve(compile(yaml).frozenAt(0), "auto");
  }

  /** What a run with these options asks of the planner. */
  public static Request request(Options options) {
    return options.request();
  }

  public static ParametricModel parametric(String yaml) {
    return new ParametricModel(
        new ModelSource("model", yaml, Folder.beside(Path.of("model"))), Map.of());
  }

  /** A model's own run, with its flows, posed as it is to a simulation. */
  public static Problem posed(String yaml, int runs) {
    Settings settings =
        new Settings(
            Tolerance.DEFAULT, runs, 1, 1, new double[2], true, WaitOptions.NOTHING, done -> {});
    return Setup.of(
            compile(yaml),
            new Request(
                List.of(MethodId.SIMULATION),
                Double.NaN,
                5,
                List.of(),
                settings,
                false,
                "auto",
                Double.NaN,
                Effort.RUN),
            null)
        .problem();
  }
}
