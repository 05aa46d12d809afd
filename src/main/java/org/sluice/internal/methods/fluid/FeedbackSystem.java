package org.sluice.internal.methods.fluid;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sluice.internal.methods.Samples;
import org.sluice.internal.methods.clients.Fluid;
import org.sluice.internal.model.Gauges;
import org.sluice.internal.model.Rule;
import org.sluice.internal.model.Variable;
import org.sluice.internal.numerics.Quartic;
import org.sluice.internal.numerics.Step;
import org.sluice.internal.observe.CurveLog;
import org.sluice.internal.observe.Responses;
import org.sluice.internal.problem.Problem;
import org.sluice.internal.problem.Starts;
import org.sluice.internal.process.Flow;
import org.sluice.internal.util.Doubles;
import org.sluice.internal.util.Work;

/**
 * The fluid equations with clients, variables and rules that read the state. The variables are
 * further components.
 *
 * <p>A distribution needs a whole count of servers, so at a count between two the drift is
 * interpolated, over the corners of the simplex that holds all the counts.
 */
final class FeedbackSystem extends SwitchedSystem implements Fluid {
  /** Ticks and samples are too close to be worth skipping unless a step holds this many. */
  private static final int WORTH_SKIPPING = 4;

  final Problem tied;
  private final Problem problem;
  private final FluidGauges gauges;
  private final Callers callers;
  private final List<Variable> variables;
  private final List<Rule> rules;
  private final Samples samples;
  private final CurveLog[] logs;
  private final double[] values;

  /** The counts and the weight of each corner of the last evaluation, the heaviest last. */
  private final List<Corner> corners = new ArrayList<>();

  /** The flows of each queue, where there is more than one corner. */
  private final double[][] mixed;

  private final double[] own = new double[Flow.COUNT];
  private double[] current = {};
  private double[] probe = {};
  private double[] part = {};
  private double[] derivatives = {};
  private boolean stale;

  private record Corner(double[] counts, double weight) {}

  static FeedbackSystem of(Problem problem) {
    FluidGauges gauges = new FluidGauges(problem);
    Callers callers = new Callers(problem, gauges);
    return new FeedbackSystem(
        problem,
        problem.with(problem.compiled().reading(gauges, callers.offering())),
        gauges,
        callers);
  }

  private FeedbackSystem(Problem problem, Problem tied, FluidGauges gauges, Callers callers) {
    super(tied);
    this.problem = problem;
    this.tied = tied;
    this.gauges = gauges;
    this.callers = callers;
    variables = problem.model().variables();
    rules = problem.model().rules();
    samples = new Samples(variables);
    logs =
        Stream.generate(() -> new CurveLog(problem.times()))
            .limit(variables.size())
            .toArray(CurveLog[]::new);
    values = Starts.variables(problem);
    mixed = new double[gauges.asked.length == 0 ? 0 : model.size()][Flow.COUNT];
  }

  @Override
  double[] begin(double time, double[] means) {
    double[] queues = super.begin(time, means);
    gauges.first = queues.length;
    current = Arrays.copyOf(queues, queues.length + values.length);
    System.arraycopy(values, 0, current, queues.length, values.length);
    probe = current.clone();
    part = current.clone();
    derivatives = current.clone();
    gauges.load(time, piece, current);
    samples.begin(time);
    callers.begin(time);
    return current;
  }

  @Override
  public void derivative(double time, double[] state, double[] out) {
    gauges.load(time, piece, state);
    findCorners();
    Arrays.fill(out, 0);
    for (int i = 0; corners.size() > 1 && i < mixed.length; i++) {
      Arrays.fill(mixed[i], 0);
    }
    for (Corner corner : corners) {
      System.arraycopy(corner.counts, 0, gauges.whole, 0, gauges.whole.length);
      drift.setTime(piece.clock(time), piece.within());
      Arrays.fill(part, 0);
      super.derivative(time, state, part);
      Doubles.addMultiple(out, corner.weight, part);
      for (int i = 0; corners.size() > 1 && i < mixed.length; i++) {
        super.flows(i, own);
        Doubles.addMultiple(mixed[i], corner.weight, own);
      }
    }
    for (int i = 0; i < model.size(); i++) {
      out[i] -= callers.cancels[i] * state[i];
    }
    for (int v = 0; v < values.length; v++) {
      Variable variable = variables.get(v);
      out[gauges.first + v] =
          variable.sampled()
              ? 0
              : variable.derivative(state[gauges.first + v], gauges.evaluate(variable.rule()));
    }
    Work.spend(60.0 * rules.size() * corners.size() + 400.0 * (corners.size() - 1) * model.size());
  }

  /** Kuhn's triangulation: the counts are rounded up one after another, the nearest first. */
  private void findCorners() {
    double[] asked = gauges.asked;
    corners.clear();
    double[] counts = new double[asked.length];
    Arrays.setAll(counts, k -> Math.floor(asked[k]));
    double before = 1;
    for (int k :
        asked.length == 0
            ? List.<Integer>of()
            : IntStream.range(0, asked.length)
                .filter(k -> asked[k] % 1 > 0)
                .boxed()
                .sorted(Comparator.comparingDouble(k -> -(asked[k] % 1)))
                .toList()) {
      corners.add(new Corner(counts.clone(), before - asked[k] % 1));
      counts[k]++;
      before = asked[k] % 1;
    }
    corners.add(new Corner(counts, before));
    corners.sort(Comparator.comparingDouble(Corner::weight));
  }

  @Override
  public void flows(int queue, double[] out) {
    if (corners.size() > 1) {
      System.arraycopy(mixed[queue], 0, out, 0, out.length);
    } else {
      super.flows(queue, out);
    }
    out[Flow.REMOVAL.index()] += cancelled(queue);
  }

  @Override
  boolean dense() {
    return true;
  }

  @Override
  void resume(double time, double[] state) {
    double soon = time + 64 * Math.ulp(time);
    takeSamples(time, soon, state);
    derivative(time, state, derivatives);
    while (callers.next() <= soon) {
      stale |= callers.advance(soon, this);
    }
    if (stale) {
      callers.commit();
      stale = false;
    }
    check(time, state);
  }

  private void takeSamples(double time, double soon, double[] state) {
    while (samples.next() <= soon) {
      sample(time, state);
    }
  }

  private void sample(double time, double[] state) {
    Work.spend(300);
    samples.change(values);
    for (int v = 0; v < values.length; v++) {
      state[gauges.first + v] = variables.get(v).sampled() ? values[v] : state[gauges.first + v];
    }
    gauges.load(time, piece, state);
    gauges.strict = true;
    samples.sample(gauges::evaluate);
    gauges.strict = false;
  }

  /** Only a state that the solution really comes to may put a rule out of range. */
  private void check(double time, double[] state) {
    gauges.load(time, piece, state);
    gauges.strict = true;
    for (Rule rule : rules) {
      if (rule.kind() != Rule.Kind.ANY) {
        gauges.evaluate(rule);
      }
    }
    variables.stream()
        .filter(variable -> !variable.sampled())
        .forEach(variable -> gauges.evaluate(variable.rule()));
    gauges.strict = false;
  }

  @Override
  double interruption(Step step, double end) {
    double last = Math.min(step.to(), end - 64 * Math.ulp(end));
    while (true) {
      skip(step, Math.min(last, samples.next()));
      double next = Math.min(samples.next(), callers.next());
      if (next > last) {
        return Double.NaN;
      }
      step.values(next, probe);
      if (next == samples.next()) {
        if (samples.alters(values)) {
          return next;
        }
        sample(next, probe);
      } else {
        derivative(next, probe, derivatives);
        stale = callers.advance(next, this);
        if (stale) {
          return next;
        }
      }
    }
  }

  private void skip(Step step, double to) {
    if (!callers.quiet()
        || callers.all.stream()
            .noneMatch(caller -> to - caller.next() > WORTH_SKIPPING * caller.tick())) {
      return;
    }
    for (double time : new double[] {(callers.next() + to) / 2, to}) {
      load(step, time);
      if (!callers.all.stream().allMatch(caller -> caller.stillQuiet(time, this))) {
        return;
      }
    }
    callers.all.forEach(caller -> caller.skipTo(to, this));
  }

  @Override
  void accepted(Step step) {
    check(step.to(), step.end());
    for (int v = 0; v < logs.length && step.from() >= 0 && step.from() < problem.until(); v++) {
      Variable variable = variables.get(v);
      Quartic curve = step.curve(gauges.first + v);
      logs[v].add(step.from(), step.to(), time -> variable.clamp(curve.at(time)));
      if (step.startDerivative()[gauges.first + v] * step.endDerivative()[gauges.first + v] < 0) {
        logs[v].note(curve.turn(), variable.clamp(curve.at(curve.turn())));
      }
    }
  }

  @Override
  public Responses responses() {
    takeSamples(problem.until(), problem.until() + 64 * Math.ulp(problem.until()), current);
    for (int v = 0; v < logs.length; v++) {
      logs[v].end(variables.get(v).clamp(current[gauges.first + v]));
    }
    return new Responses(
        callers.all.stream().map(caller -> caller.log.calls()).toList(),
        Stream.of(logs).map(CurveLog::curve).toList());
  }

  @Override
  public double cancelled(int queue) {
    return callers.cancels[queue] * gauges.mean(queue);
  }

  @Override
  public double requests(int client) {
    return gauges.now(problem.model().clients().get(client).arrivals());
  }

  @Override
  public double retried(int client, double time) {
    return callers.all.get(client).log.retried(time);
  }

  @Override
  public double cancelling(int queue) {
    return callers.cancelling(queue);
  }

  @Override
  public Gauges gauges() {
    return gauges;
  }

  @Override
  public double mean(int queue) {
    return gauges.mean(queue);
  }

  @Override
  public int places(int queue) {
    return tied.compiled().stations().places(queue, piece.within());
  }
}
