package org.sluice.internal.model;

import java.util.DoubleSummaryStatistics;
import java.util.Optional;
import java.util.function.DoublePredicate;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;
import org.sluice.error.InputException;
import org.sluice.internal.expression.Enclosure;
import org.sluice.internal.expression.Expression;
import org.sluice.internal.expression.Interval;
import org.sluice.internal.numerics.Roots;
import org.sluice.internal.util.Doubles;
import org.sluice.internal.util.Words;

/**
 * A schedule given by an expression in {@code t}. Its edges are its steps and its turning points.
 *
 * <p>Interval bounds on the derivative prove where it is monotone, so no burst is too narrow to
 * find.
 */
public final class Formula implements Schedule {
  private static final int SAMPLES = 37;
  private static final double REPEATS = 1e-6;

  private static final double FLAT = 1e-10;

  /** The shortest stretch that is halved, as a fraction of its end. */
  private static final double NARROWEST = 1e-13;

  private static final double ROUNDING = 1e-12;
  private static final double MAX_BELOW_ZERO = 1e-6;
  private static final double AT_THE_START = 1e-9;
  private static final double FIRST_WAIT = 1e-6;

  private static final double RIPPLE = 1e-7;
  private static final double PROBE = 1e9;
  private static final int PATTERN = 6;
  private static final int PROBE_PIECES = 2_000_000;
  private static final int MAX_PIECES = 20_000_000;

  private record Found(double until, double[] edges) {}

  private final Expression expression;
  private final Expression written;
  private final String place;
  private final boolean smooth;
  private final boolean discrete;
  private volatile @Nullable Found found;

  /** {@code place} begins any message: the file, line, column and key. */
  public Formula(Expression expression, Expression written, String place) {
    this.expression = expression;
    this.written = written;
    this.place = place;
    smooth = !expression.names().isEmpty();
    discrete = expression.discrete();
  }

  @Override
  public double at(double time, double within) {
    double value = signed(time, within);
    return value > 0 ? value : 0;
  }

  private double signed(double time, double within) {
    return discrete ? expression.onPiece(time, within) : expression.at(time, within);
  }

  /** The edges, of a formula that may be negative. */
  double[] turns(double until) {
    return turns(until, Integer.MAX_VALUE);
  }

  @Override
  public double[] edges(double until) {
    Found known = found;
    if (known == null || known.until != until) {
      known = new Found(until, turns(until, Integer.MAX_VALUE));
      for (int piece = 0; piece <= known.edges.length; piece++) {
        check(
            piece == 0 ? 0 : known.edges[piece - 1],
            piece < known.edges.length ? known.edges[piece] : until);
      }
      found = known;
    }
    return known.edges;
  }

  private double[] turns(double until, int most) {
    Scan scan = new Scan(most, until);
    double from = 0;
    for (double jump : expression.jumps()) {
      if (jump > 0 && jump < until) {
        scan.stretch(from, jump);
        scan.edges.add(jump);
        from = jump;
      }
    }
    scan.stretch(from, until);
    return scan.edges.sortedDistinct();
  }

  private final class Scan {
    final Doubles edges = new Doubles();
    final int most;
    int pieces;
    int direction;
    double within;

    /** A change below this is rounding, even where the value is 0. */
    double negligible;

    Scan(int most, double until) {
      this.most = most;
      for (int k = 0; k < 61; k++) {
        double time = Math.min(until, most == PATTERN ? 100 : until) * k / 61;
        double value = Math.abs(expression.at(time, time));
        negligible =
            Double.isFinite(value) ? Math.max(negligible, 1e-2 * RIPPLE * value) : negligible;
      }
      negligible = negligible > 0 ? negligible : FLAT;
    }

    void stretch(double from, double to) {
      direction = 0;
      within = (from + to) / 2;
      if (smooth) {
        bisect(from, to);
      }
    }

    void bisect(double from, double to) {
      if (edges.size() >= most || (most == PATTERN && pieces > PROBE_PIECES)) {
        return;
      }
      if (++pieces > MAX_PIECES) {
        String remedy = "simplify it or shorten the run";
        throw new InputException(
            Words.fill("%s changes too often to follow beyond t = %s; %s", place, from, remedy));
      }
      Enclosure bounds = expression.over(new Interval(from, to), within);
      Interval derivative = bounds.derivative();
      boolean bounded = Double.isFinite(bounds.value().magnitude());
      double middle = (from + to) / 2;
      double value = expression.at(middle, within);
      boolean leaps = discrete && Double.isInfinite(derivative.magnitude());
      if (bounded && !leaps && (derivative.low() >= 0 || derivative.high() <= 0)) {
        int sign =
            derivative.magnitude() == 0
                ? direction
                : (int) Math.signum(derivative.high() + derivative.low());
        if (sign * direction < 0) {
          edges.add(from);
        }
        direction = sign;
      } else if (Double.isNaN(value)
          || to - from < NARROWEST * Math.max(to, NARROWEST * NARROWEST)) {
        if (!bounded || leaps) {
          edges.add(middle);
          direction = 0;
        }
      } else if (!(derivative.magnitude() * (to - from) <= RIPPLE * Math.abs(value) + negligible)) {
        bisect(from, middle);
        bisect(middle, to);
      }
    }
  }

  private void check(double from, double to) {
    double within = (from + to) / 2;
    double size =
        Math.max(Math.abs(expression.at(within, within)), Math.abs(expression.at(from, within)));
    double slack = -ROUNDING * (1 + size);
    DoublePredicate valid =
        time -> {
          double value = signed(time, within);
          return value < 1e18 && value >= Math.max(slack, -MAX_BELOW_ZERO);
        };

    double bad = valid.test(from) ? to : from;
    if (valid.test(bad)) {
      return;
    }
    double value = signed(bad, within);
    bad = Roots.firstTrue(valid.negate(), from, bad, 0);
    throw new InputException(
        place
            + (value < 0 ? " turns negative" : " is not a finite number")
            + " at t = "
            + Words.number(bad < AT_THE_START * to ? 0 : bad, 6)
            + "; it must stay at 0 or above, which max(0, ...) ensures");
  }

  @Override
  public boolean smooth() {
    return smooth;
  }

  @Override
  public double span() {
    double[] jumps = expression.jumps();
    double[] turns = smooth ? turns(PROBE, PATTERN) : jumps;
    double last =
        Math.max(
            jumps.length == 0 ? 0 : jumps[jumps.length - 1],
            turns.length == 0 ? 0 : turns[turns.length - 1]);
    return smooth && turns.length < PATTERN ? levelsOff(last) : last;
  }

  /**
   * When it has come within 1% of its limit, after its last turn; that turn, if it has no limit.
   */
  private double levelsOff(double last) {
    double limit = expression.at(PROBE, PROBE);
    double near = 0.01 * Math.abs(expression.at(last, last) - limit);
    DoublePredicate level = time -> Math.abs(expression.at(time, time) - limit) <= near;
    if (!Double.isFinite(limit) || near == 0 || !level.test(PROBE / 10)) {
      return last;
    }
    double wait = FIRST_WAIT;
    while (!level.test(last + wait) && wait < PROBE) {
      wait *= 1.1;
    }
    return last + wait;
  }

  @Override
  public boolean ends() {
    return !smooth;
  }

  @Override
  public Optional<Expression> formula() {
    return Optional.of(written);
  }

  /**
   * Its sines suggest the period, and values a whole number of periods apart must bear that out.
   */
  @Override
  public double period() {
    double period = Periods.common(expression.periods());
    if (!smooth || !Double.isFinite(period)) {
      return smooth ? Double.NaN : Double.POSITIVE_INFINITY;
    }
    DoubleSummaryStatistics values = new DoubleSummaryStatistics();
    double error = 0;
    for (int k = 0; k < SAMPLES; k++) {
      double time = period * (1 + (double) k / SAMPLES);
      double value = expression.at(time, Double.MAX_VALUE);
      values.accept(value);
      error =
          Math.max(error, Math.abs(expression.at(time + 10 * period, Double.MAX_VALUE) - value));
    }
    if (!(error <= REPEATS * Math.abs(values.getMax()))) {
      return Double.NaN;
    }
    return values.getMax() > values.getMin() ? period : Double.POSITIVE_INFINITY;
  }

  /** The time of its last step or pulse, or 0. */
  public double lastJump() {
    return DoubleStream.of(expression.jumps()).max().orElse(0);
  }
}
