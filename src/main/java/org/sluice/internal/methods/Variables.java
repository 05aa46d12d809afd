package org.sluice.internal.methods;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.model.Rule;
import org.sluice.internal.model.Variable;
import org.sluice.internal.numerics.Quartic;
import org.sluice.internal.numerics.Step;
import org.sluice.internal.observe.CurveLog;
import org.sluice.internal.observe.waits.Experience;
import org.sluice.internal.problem.Piece;
import org.sluice.internal.problem.Problem;
import org.sluice.internal.problem.Starts;
import org.sluice.internal.util.Work;

/**
 * A model's variables, as entries of a method's state. A sampled one is constant between its
 * samples. It also checks every rule, at the states that the solution really comes to.
 */
public final class Variables implements FluidComponent {
  /** What a method keeps of the sampled variables besides their means. */
  public interface Spread {
    /** Takes a variable's sample in this state, and returns its mean. */
    double sample(int variable, double time, double[] state);

    /** Puts a variable's oldest sample into effect. */
    void change(int variable, double[] state);
  }

  private final Problem problem;
  private final FluidGauges gauges;
  private final @Nullable Spread spread;
  private final List<Variable> variables;
  private final List<Rule> rules;
  private final Samples samples;
  private final CurveLog[] logs;

  /** Where the variables begin in the state. */
  private final int first;

  /** Those of the sampled variables are up to date. */
  private final double[] values;

  /** The state that is being integrated. */
  private double[] current = {};

  private Piece piece = Piece.BEFORE;

  public Variables(Problem problem, FluidGauges gauges, int first, @Nullable Spread spread) {
    this.problem = problem;
    this.gauges = gauges;
    this.first = first;
    this.spread = spread;
    variables = problem.model().variables();
    rules = problem.model().rules();
    samples = new Samples(variables);
    logs = new CurveLog[variables.size()];
    Arrays.setAll(logs, v -> new CurveLog(problem.times()));
    values = Starts.variables(problem);
  }

  @Override
  public void begin(double time, double[] state) {
    current = state;
    System.arraycopy(values, 0, state, first, values.length);
    gauges.first = first;
    gauges.load(time, piece, state);
    samples.begin(time);
  }

  @Override
  public void enter(double time, Piece next, double[] state) {
    piece = next;
  }

  @Override
  public void write(double[] state, double[] out) {
    Work.spend(60.0 * rules.size());
    for (int v = 0; v < values.length; v++) {
      Variable variable = variables.get(v);
      out[first + v] =
          variable.sampled()
              ? 0
              : variable.derivative(state[first + v], gauges.evaluate(variable.rule()));
    }
  }

  @Override
  public boolean dense() {
    return true;
  }

  @Override
  public double nextAction() {
    return samples.next();
  }

  @Override
  public boolean act(double time, double[] state) {
    if (spread != null || samples.alters(values)) {
      return true;
    }
    sample(time, state);
    return false;
  }

  @Override
  public void resume(double time, double[] state) {
    takeSamples(time, state);
    check(time, state);
  }

  private void takeSamples(double time, double[] state) {
    while (samples.next() <= time + 64 * Math.ulp(time)) {
      sample(time, state);
    }
  }

  private void sample(double time, double[] state) {
    Work.spend(300);
    samples.change(
        values,
        v -> {
          if (spread != null) {
            spread.change(v, state);
          }
        });
    for (int v = 0; v < values.length; v++) {
      state[first + v] = variables.get(v).sampled() ? values[v] : state[first + v];
    }
    gauges.load(time, piece, state);
    samples.sample(
        v -> {
          double atMeans = gauges.checked(variables.get(v).rule());
          return spread == null ? atMeans : spread.sample(v, time, state);
        });
  }

  private void check(double time, double[] state) {
    gauges.load(time, piece, state);
    for (Rule rule : rules) {
      if (rule.kind() != Rule.Kind.ANY) {
        gauges.checked(rule);
      }
    }
    for (Variable variable : variables) {
      if (!variable.sampled()) {
        gauges.checked(variable.rule());
      }
    }
  }

  @Override
  public void accept(Step step) {
    check(step.to(), step.end());
    for (int v = 0; v < logs.length && step.from() >= 0 && step.from() < problem.until(); v++) {
      Variable variable = variables.get(v);
      Quartic curve = step.curve(first + v);
      logs[v].add(step.from(), step.to(), time -> variable.clamp(curve.at(time)));
      if (step.startDerivative()[first + v] * step.endDerivative()[first + v] < 0) {
        logs[v].note(curve.turn(), variable.clamp(curve.at(curve.turn())));
      }
    }
  }

  /** To be asked at the end of the run. */
  public List<Experience.Curve> curves() {
    takeSamples(problem.until(), current);
    for (int v = 0; v < logs.length; v++) {
      logs[v].end(variables.get(v).clamp(current[first + v]));
    }
    return Stream.of(logs).map(CurveLog::curve).toList();
  }
}
