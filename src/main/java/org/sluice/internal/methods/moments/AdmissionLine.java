package org.sluice.internal.methods.moments;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import org.sluice.internal.numerics.Circuit;
import org.sluice.internal.util.Doubles;
import org.sluice.internal.util.Ints;

/**
 * Customers of several classes who wait for some places: a group's servers, the room in a queue
 * that blocks, or the places inside a limit.
 *
 * <p>The total T of those who hold a place and those who wait has a closure, and {@code W = max(T -
 * places, 0)} of them wait. Everyone joins the line, and a fast exchange admits them until that
 * holds:
 *
 * <pre>admissions of class k = kappa (sum of all w - W) f_k
 *
 * w_k   how many of class k wait
 * f_k   its fraction of the head of the line: that of w or, under priorities, Cobham's (1954)</pre>
 *
 * <p>The exchange has just the noise that gives the line the variance of W. Its fast fluctuations
 * always take the plain way in, as its noise does, and only its mean flow may be dropped or sent
 * elsewhere.
 */
final class AdmissionLine {
  /** Kappa over the fastest rate of service. As large a part of the places stands idle. */
  private static final double FAST = 2000;

  private static final double FEW = 1e-9;

  /**
   * @param node holds how many of the class wait
   * @param jump what one admission adds to each node
   */
  record Member(int node, int rank, Map<Integer, Double> jump) {}

  /** {@code max(T - places, 0)} or, for {@code full}, whether an arrival has to wait. */
  private record Beyond(int places, boolean full) implements LengthFunction {
    @Override
    public double at(int length, Count count) {
      double over = length - (places < 0 ? count.servers() : places);
      return full ? Math.max(0, Math.min(1, over + 1)) : Math.max(0, over);
    }

    @Override
    public void bends(Count count, Ints lengths) {
      lengths.add(places);
    }
  }

  final List<Member> members;
  final Variate full;
  final Variate waiting;

  /** The mean rate at which each class is admitted, and their sum. */
  final List<Variate> admissions = new ArrayList<>();

  final int flow;

  private final Circuit circuit;
  private final double kappa;

  /** {@code places} is -1 for the total's servers. {@code service} is the fastest rate of one. */
  AdmissionLine(Counts counts, Count total, int places, List<Member> members, double service) {
    this.members = members;
    Covariances covariances = counts.covariances;
    circuit = counts.circuit;
    kappa = FAST * service;
    full = total.expect(new Beyond(places, true));
    waiting = total.expect(new Beyond(places, false));
    Variate excess =
        covariances
            .combination()
            .add(kappa, counts.total(members.stream().mapToInt(Member::node).toArray()))
            .add(-kappa, waiting)
            .build();
    flow = excess.mean();
    List<Variate> arguments =
        new ArrayList<>(members.stream().map(own -> counts.length(own.node)).toList());
    arguments.add(Variate.certain(full.mean()));
    List<Variate> fractions =
        members.size() == 1
            ? List.of(Variate.ONE)
            : counts.smooth(this::head, members.size(), arguments);
    for (int k = 0; k < members.size(); k++) {
      Variate fraction = fractions.get(k);
      Variate admitted =
          covariances
              .combination()
              .add(1, fraction.mean(), excess)
              .addDeviation(1, flow, fraction)
              .build();
      admissions.add(Variate.certain(admitted.mean()));
      members
          .get(k)
          .jump
          .forEach(
              (node, size) -> covariances.drift(node).addDeviation(size, Circuit.ONE, admitted));
    }
    int exchange =
        circuit
            .sum()
            .add(2 * kappa, total.regress(new Beyond(places, false)).unexplained())
            .build();
    // Which class is at the head is a multinomial choice, for those who had to wait.
    int choices = members.size() == 1 ? Circuit.ZERO : circuit.times(flow, full.mean());
    int together = circuit.minus(exchange, choices);
    for (int k = 0; k < members.size(); k++) {
      int own = fractions.get(k).mean();
      addNoise(covariances, members.get(k), members.get(k), choices, own);
      for (int other = 0; other < members.size(); other++) {
        addNoise(
            covariances,
            members.get(k),
            members.get(other),
            together,
            circuit.times(own, fractions.get(other).mean()));
      }
    }
  }

  /** As of the last evaluation, how many more are in the line than have to wait. */
  double excess() {
    return circuit.get(flow) / kappa;
  }

  /** The fraction of the line that has to wait, and is not only passing through the exchange. */
  double heldUp() {
    double held = Math.max(0, circuit.get(waiting.mean()));
    return held / (held + Math.max(0, excess()) + Doubles.TINY);
  }

  private static void addNoise(
      Covariances covariances, Member one, Member other, int rate, int factor) {
    one.jump.forEach(
        (a, by) ->
            other.jump.forEach(
                (b, also) -> {
                  if (a <= b) {
                    covariances.addNoise(a, b, by * also, rate, factor);
                  }
                }));
  }

  /**
   * The first k ranks have someone waiting with probability {@code P W / (P + W)}, where W is their
   * mean number and P, the last argument, the probability that all places are taken.
   */
  private double[] head(double[] in) {
    double[] fractions = new double[members.size()];
    double full = Math.abs(in[fractions.length]) + FEW;
    double line = 0;
    for (int from = 0, to = 0; from < fractions.length; from = to) {
      double ahead = line;
      for (; to < fractions.length && members.get(to).rank == members.get(from).rank; to++) {
        fractions[to] = in[to] + FEW;
        line += Math.abs(in[to]);
      }
      for (int k = from; k < to; k++) {
        fractions[k] /= (full + ahead) * (full + line);
      }
    }
    double total = DoubleStream.of(fractions).map(Math::abs).sum() + Doubles.TINY;
    Arrays.setAll(fractions, k -> fractions[k] / total);
    return fractions;
  }
}
