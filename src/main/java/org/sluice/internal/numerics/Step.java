package org.sluice.internal.numerics;

import java.util.Arrays;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import org.sluice.internal.util.Doubles;

/**
 * One accepted step with its dense output: the cubic through both ends and derivatives, plus a
 * quartic term that is {@code span * sum weights[k] * parts[k]}. A stepper reuses the arrays
 * afterwards.
 */
public record Step(
    double from,
    double to,
    double[] start,
    double[] end,
    double[] startDerivative,
    double[] endDerivative,
    double[][] parts,
    double[] weights) {
  /** Below this many components, starting a loop costs more than running it. */
  private static final int SHORT = 16;

  /** Told of each step in turn. */
  public interface Listener {
    /** Returns false to stop the integration here. */
    boolean accept(Step step);
  }

  public static Step cubic(
      double from,
      double to,
      double[] start,
      double[] end,
      double[] startDerivative,
      double[] endDerivative) {
    return new Step(
        from, to, start, end, startDerivative, endDerivative, new double[0][], new double[0]);
  }

  public double span() {
    return to - from;
  }

  /** Explicit steps on thousands of probabilities are far shorter than any change in the means. */
  public boolean isShort() {
    return parts.length > 0 && start.length > 2000;
  }

  public Quartic curve(int i) {
    double span = span();
    double change = end[i] - start[i];
    double b = span * startDerivative[i] - change;
    return new Quartic(
        from, to, start[i], change, b, change - span * endDerivative[i] - b, span * bulge(i));
  }

  private double bulge(int i) {
    double sum = 0;
    for (int k = 0; k < parts.length; k++) {
      sum += weights[k] * parts[k][i];
    }
    return sum;
  }

  public void values(double time, double[] out) {
    values(time, out, 0, start.length);
  }

  /** Writes a range of the components at this time, in loops that vectorise. */
  public void values(double time, double[] out, int first, int last) {
    double s = (time - from) / span();
    double ofChange = s * s * (3 - 2 * s);
    double ofStart = span() * s * (1 - s) * (1 - s);
    double ofEnd = -span() * s * s * (1 - s);
    if (last - first < SHORT) {
      for (int i = first; i < last; i++) {
        out[i] =
            start[i]
                + ofChange * (end[i] - start[i])
                + ofStart * (startDerivative[i] + s * bulge(i))
                + ofEnd * endDerivative[i];
      }
      return;
    }
    for (int i = first; i < last; i++) {
      out[i] = start[i] + ofChange * (end[i] - start[i]);
    }
    for (int i = first; i < last; i++) {
      out[i] += ofStart * startDerivative[i] + ofEnd * endDerivative[i];
    }
    for (int k = 0; k < parts.length; k++) {
      double weight = weights[k] * ofStart * s;
      double[] part = parts[k];
      if (weight != 0) {
        for (int i = first; i < last; i++) {
          out[i] += weight * part[i];
        }
      }
    }
  }

  /** The step as a linear map sees it, in arrays of its own. */
  public Step project(UnaryOperator<double[]> map) {
    double[] bulge = new double[start.length];
    for (int k = 0; k < parts.length; k++) {
      Doubles.addMultiple(bulge, weights[k], parts[k]);
    }
    return new Step(
        from,
        to,
        map.apply(start),
        map.apply(end),
        map.apply(startDerivative),
        map.apply(endDerivative),
        new double[][] {map.apply(bulge)},
        new double[] {1});
  }

  /** The cubic step from this one's end to another. */
  public Step followedBy(double time, double[] values, double[] derivatives) {
    return cubic(to, time, end, values, endDerivative, derivatives);
  }

  /** The same curve, ending at an earlier time. */
  public Step cut(double time) {
    double[] values = new double[start.length];
    values(time, values);
    double[] derivatives = new double[start.length];
    Arrays.setAll(derivatives, i -> curve(i).derivative(time));
    double shrink = Math.pow((time - from) / span(), 3);
    return new Step(
        from,
        time,
        start,
        values,
        startDerivative,
        derivatives,
        parts,
        DoubleStream.of(weights).map(weight -> weight * shrink).toArray());
  }
}
