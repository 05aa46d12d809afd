package org.sluice.internal.methods.moments;

import java.util.ArrayList;
import java.util.List;
import org.sluice.internal.numerics.Circuit;
import org.sluice.internal.util.Ints;
import org.sluice.internal.util.Work;

/**
 * The probability that each of some queues is the shortest, with its slopes on their lengths.
 *
 * <pre>
 * share_i ~ 1 / (1 + sum over j of exp((m_i - m_j) / t_ij))      t_ij^2 = 1 / 4 + 0.4 Var(n_i - n_j)
 * </pre>
 *
 * <p>For two queues that is the logistic stand-in for the distribution of their difference. The
 * width makes its slope right both for a wide normal difference and for one that is only -1, 0 or
 * 1.
 */
final class ShortestShares implements Circuit.Formula {
  private static final double WIDTH = 0.4;

  private final int size;

  private ShortestShares(int size) {
    this.size = size;
  }

  /** The lengths are as users see them. */
  static List<Variate> of(Covariances covariances, List<Variate> lengths) {
    int size = lengths.size();
    Ints inputs = new Ints();
    lengths.forEach(length -> inputs.add(length.mean()));
    for (int i = 0; i < size; i++) {
      for (int j = 0; j < i; j++) {
        Variate difference =
            covariances.combination().add(1, lengths.get(i)).add(-1, lengths.get(j)).build();
        inputs.add(covariances.of(difference, difference));
      }
    }
    Circuit.Block block = covariances.circuit.block(new ShortestShares(size), inputs.toArray());
    List<Variate> shares = new ArrayList<>();
    for (int i = 0; i < size; i++) {
      int mean = block.output();
      Combination share = covariances.combination();
      lengths.forEach(length -> share.addDeviation(1, block.output(), length));
      shares.add(share.build().about(mean));
    }
    return shares;
  }

  /** Writes each share, followed by its slopes. */
  @Override
  public void apply(double[] in, double[] out) {
    Work.spend(40.0 * size * size);
    int row = size + 1;
    double[] totals = new double[row];
    for (int i = 0; i < size; i++) {
      double odds = 1;
      double own = 0;
      for (int j = 0; j < size; j++) {
        if (j != i) {
          int high = Math.max(i, j);
          double width =
              Math.sqrt(
                  0.25 + WIDTH * Math.max(0, in[size + high * (high - 1) / 2 + Math.min(i, j)]));
          double term = Math.exp(Math.min(100, (in[i] - in[j]) / width));
          odds += term;
          own -= term / width;
          out[i * row + 1 + j] = term / width;
        }
      }
      out[i * row + 1 + i] = own;
      out[i * row] = odds;
      for (int k = 0; k < row; k++) {
        out[i * row + k] /= odds * odds;
        totals[k] += out[i * row + k];
      }
    }
    for (int i = 0; i < size; i++) {
      out[i * row] /= totals[0];
      for (int k = 1; k < row; k++) {
        out[i * row + k] = (out[i * row + k] - out[i * row] * totals[k]) / totals[0];
      }
    }
  }

  @Override
  public double scale(double[] in, int input) {
    return input < size ? 1 + 1e-4 * Math.abs(in[input]) : 1 + Math.abs(in[input]);
  }
}
