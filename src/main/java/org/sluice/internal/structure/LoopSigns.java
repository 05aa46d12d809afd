package org.sluice.internal.structure;

import static java.util.Objects.requireNonNull;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.IntStream;
import org.sluice.internal.equations.Gate;
import org.sluice.internal.equations.Kernel;
import org.sluice.internal.equations.Term;
import org.sluice.internal.equations.TermTable;
import org.sluice.internal.model.Client;
import org.sluice.internal.model.Feature;
import org.sluice.internal.model.Group;
import org.sluice.internal.model.Model;
import org.sluice.internal.model.Queue;
import org.sluice.internal.model.Reach;
import org.sluice.internal.model.Rule;
import org.sluice.internal.model.Variable;

/** The entries of the Jacobian that rules, variables and clients add. */
record LoopSigns(TermTable table, RuleDerivatives derivatives, SignBounds bounds) {
  private Model model() {
    return table.model();
  }

  void include(Profiles profiles) {
    includeRules(profiles, /* lagged= */ false);
    if (table.process().features().uses(Feature.LAG)) {
      includeRules(profiles, /* lagged= */ true);
    }
    model().clients().forEach(this::include);
  }

  private void includeRules(Profiles profiles, boolean lagged) {
    for (int index : table.schedules()) {
      Rule rule =
          RuleDerivatives.ruleOf(((Term.Timed) requireNonNull(table.input(index))).schedule());
      if (rule != null) {
        columns(rule, lagged, Map.of(index, 1.0), profiles);
      }
    }
    for (int i = 0; i < model().size(); i++) {
      Rule count = RuleDerivatives.ruleOf(table.stations().servers(i));
      if (count != null) {
        columns(count, lagged, withMoreServers(i), profiles);
      }
    }
    for (int v = 0; v < model().variables().size(); v++) {
      Variable variable = model().variables().get(v);
      int row = model().size() + v;
      derivatives
          .nodesOf(variable.rule())
          .filter(node -> node != row || variable.sampled())
          .forEach(
              node ->
                  bounds.add(
                      node,
                      row,
                      derivatives.sign(variable.rule(), node, lagged),
                      lagged || variable.sampled()));
    }
  }

  private void columns(Rule rule, boolean lagged, Map<Integer, Double> moves, Profiles profiles) {
    // However a customer is steered, they leave the queue that they were in.
    boolean onlyJoins = rule.kind() == Rule.Kind.SHARE || rule.kind() == Rule.Kind.REST;
    for (int node : derivatives.nodesOf(rule).toArray()) {
      Sign sign = derivatives.sign(rule, node, lagged);
      if (sign != Sign.NONE) {
        Map<Integer, Double> signed = new LinkedHashMap<>(moves);
        signed.replaceAll(
            (factor, move) ->
                sign == Sign.UNKNOWN ? Double.NaN : sign == Sign.POSITIVE ? move : -move);
        bounds.column(
            node,
            new Profiles.Increment(signed, lagged),
            profiles,
            slot -> !onlyJoins || table.kernel(slot).shift() >= 0);
      }
    }
  }

  /**
   * At one mean, more servers serve more. Nothing is claimed where the distribution has more to it
   * than the servers.
   */
  private Map<Integer, Double> withMoreServers(int index) {
    Queue queue = model().queue(index);
    Group staff = table.stations().staffOf(index);
    boolean plain =
        !table.stations().limited(index)
            && !queue.balk().ever()
            && queue.abandon() == 0
            && queue.speed().constant()
            && (staff == null || (staff.shared() && !staff.weighted() && staff.speed().constant()));
    Map<Integer, Double> moves = new LinkedHashMap<>();
    for (int slot : table.slotsOf(index)) {
      Kernel kernel = table.kernel(slot);
      boolean serves =
          plain && kernel.counts().served() == 1 && kernel.shift() == -1 && kernel.effect() == null;
      if (!kernel.certain() || kernel.effect() != null) {
        moves.put(slot, serves ? 1 : Double.NaN);
        moves.put(~slot, serves ? -1 : Double.NaN);
      }
    }
    IntStream.of(table.gatesOf(index))
        .forEach(
            gate ->
                moves.put(
                    gate,
                    plain
                            && table.input(gate) instanceof Gate known
                            && known.kind() == Gate.Kind.SERVING
                        ? 1
                        : Double.NaN));
    return moves;
  }

  /**
   * A longer queue on the way means more retries a timeout later and, if they are cancelled, more
   * who are taken out.
   */
  private void include(Client client) {
    int[] visited =
        Reach.of(model(), client.to()).stream()
            .filter(i -> !table.process().features().counts(i))
            .toArray();
    for (int queue : visited) {
      model()
          .behind(client.to())
          .filter(first -> client.attempts() > 1)
          .forEach(first -> bounds.add(queue, first, Sign.POSITIVE, true));
      Reach.of(model(), queue).stream()
          .filter(later -> client.cancels() && !table.process().features().counts(later))
          .forEach(later -> bounds.add(queue, later, Sign.NEGATIVE, true));
    }
  }
}
