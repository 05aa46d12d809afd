package org.sluice.internal.closure;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.sluice.internal.equations.Gate;
import org.sluice.internal.model.Group;
import org.sluice.internal.model.Model;
import org.sluice.internal.process.Stations;
import org.sluice.internal.util.Doubles;
import org.sluice.internal.util.Work;

/** The joint distribution of overlapping groups, summed over a list of its states. */
final class ListedDistribution implements JointDistribution {
  private static final int MAX_STATES = 200_000;

  private final Stations stations;
  private final int[] members;
  private final double within;
  private final List<int[]> states = new ArrayList<>();
  private final Doubles logWeights = new Doubles();
  private final double[] probabilities;
  private final Map<List<Object>, double[]> readings = new HashMap<>();

  ListedDistribution(
      Stations stations, int[] members, BirthDeath[] families, int[] limits, double within) {
    this.stations = stations;
    this.members = members;
    this.within = within;
    list(0, new int[stations.model().size()], 0, families, limits);
    probabilities = new double[states.size()];
  }

  private void list(int m, int[] lengths, double log, BirthDeath[] families, int[] limits) {
    if (m == members.length) {
      states.add(IntStream.of(members).map(i -> lengths[i]).toArray());
      logWeights.add(log);
      if (states.size() > MAX_STATES) {
        throw JointDistribution.tooLarge(stations.groupsAmong(members).get(0));
      }
      return;
    }
    int index = members[m];
    list(m + 1, lengths, log, families, limits);
    double sum = log;
    while (lengths[index] < limits[m] && stations.room(index, lengths) > 0) {
      int n = ++lengths[index];
      sum -= Math.log(families[m].leaving(n));
      for (int g : stations.groupsOf(index)) {
        Group group = stations.model().groups().get(g);
        sum -=
            Math.log(
                Math.max(MIN_PACE, group.factor(group.total(lengths), within))
                    * (group.staffed() ? n : 1));
      }
      list(m + 1, lengths, sum, families, limits);
    }
    lengths[index] = 0;
  }

  @Override
  public double weigh(double[] logZ) {
    Work.spend(40.0 * probabilities.length * members.length);
    double greatest = Double.NEGATIVE_INFINITY;
    for (int s = 0; s < probabilities.length; s++) {
      int[] state = states.get(s);
      probabilities[s] = logWeights.get(s);
      for (int m = 0; m < state.length; m++) {
        probabilities[s] += state[m] * logZ[m];
      }
      greatest = Math.max(greatest, probabilities[s]);
    }
    for (int s = 0; s < probabilities.length; s++) {
      probabilities[s] = Math.exp(probabilities[s] - greatest);
    }
    double sum = Doubles.sum(probabilities);
    Arrays.setAll(probabilities, s -> probabilities[s] / sum);
    return greatest + Math.log(sum);
  }

  @Override
  public double[] marginal(int member) {
    double[] distribution =
        new double[1 + states.stream().mapToInt(state -> state[member]).max().orElseThrow()];
    for (int s = 0; s < probabilities.length; s++) {
      distribution[states.get(s)[member]] += probabilities[s];
    }
    return distribution;
  }

  @Override
  public double[][] covariance(double[] means) {
    double[][] covariance = new double[members.length][members.length];
    for (int s = 0; s < probabilities.length; s++) {
      int[] state = states.get(s);
      for (int a = 0; a < state.length; a++) {
        for (int b = 0; b < state.length; b++) {
          covariance[a][b] += probabilities[s] * (state[a] - means[a]) * (state[b] - means[b]);
        }
      }
    }
    return covariance;
  }

  @Override
  public double serving(int member) {
    return expect(List.of(member), lengths -> stations.serving(members[member], lengths, within));
  }

  @Override
  public double full(int member, List<Integer> capacities) {
    Model model = stations.model();
    int index = members[member];
    return expect(
        List.of(member, capacities),
        lengths ->
            capacities.stream()
                    .anyMatch(
                        g ->
                            g == Gate.OWN
                                ? lengths[index] >= model.queue(index).capacity()
                                : model.groups().get(g).total(lengths)
                                    >= model.groups().get(g).capacity())
                ? 1
                : 0);
  }

  private double expect(List<Object> key, ToDoubleFunction<int[]> function) {
    return Doubles.dot(
        probabilities,
        readings.computeIfAbsent(
            key,
            unread -> {
              int[] lengths = new int[stations.model().size()];
              return states.stream()
                  .mapToDouble(
                      state -> {
                        for (int m = 0; m < members.length; m++) {
                          lengths[members[m]] = state[m];
                        }
                        return function.applyAsDouble(lengths);
                      })
                  .toArray();
            }));
  }
}
