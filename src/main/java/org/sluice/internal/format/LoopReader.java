package org.sluice.internal.format;

import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.sluice.internal.format.text.Node;
import org.sluice.internal.format.text.Problems;
import org.sluice.internal.model.Client;
import org.sluice.internal.model.Distribution;
import org.sluice.internal.model.Quantity;
import org.sluice.internal.model.Queue;
import org.sluice.internal.model.Rule;
import org.sluice.internal.model.Schedule;
import org.sluice.internal.model.Variable;

/** Reads clients and variables. */
record LoopReader(ScheduleReader schedules, Names names, Values values) {
  static final List<String> CLIENT_KEYS =
      List.of("arrivals", "to", "timeout", "attempts", "backoff", "budget", "cancel");
  static final List<String> VARIABLE_KEYS =
      List.of("initial", "rate", "set", "every", "delay", "min", "max");
  static final int MAX_ATTEMPTS = 100;
  static final int MAX_PARTS = 1000;

  private static final Template<Distribution> NO_PAUSE =
      Template.of(Distribution.Discrete.always(0));

  /** Makes the variables' names known, which must come before any expression that may read them. */
  void declare(List<Node.Entry> variables) {
    for (Node.Entry entry : variables) {
      String name = entry.key().text();
      if (values.parameters().contains(name) || name.matches("t|n|(?i)pi")) {
        values.problems.add(
            entry.key().at(),
            entry.key().shown()
                + " already has a meaning in expressions; give the variable another name");
      }
      Fields fields = new Fields(entry.value(), "", VARIABLE_KEYS, new Problems());
      names.rules().initials.add(values.number(fields.get("initial"), "initial", Range.ANY, 0));
    }
    variables.forEach(entry -> values.variables.add(entry.key().text()));
  }

  Template<Variable> variable(Node.Entry entry) {
    String what = "variable " + entry.key().shown();
    Fields fields = new Fields(entry.value(), what, VARIABLE_KEYS, values.problems);
    String kind = fields.oneOf("rate", "set");
    if (kind.isEmpty()) {
      values.problems.add(fields.at(), what + " needs `rate`, or `set` and `every`");
    }
    fields.require("initial", what);
    fields.refuse("set", !fields.has("every"), "needs `every`, the time between samples");
    Stream.of("every", "delay")
        .forEach(
            key -> fields.refuse(key, kind.equals("rate"), "belongs with `set`, not with `rate`"));
    Template<Rule> rule =
        names
            .rules()
            .read(
                kind.isEmpty()
                    ? new Node.Scalar("0", fields.at())
                    : Objects.requireNonNull(fields.get(kind)),
                kind,
                Rule.Kind.ANY,
                "");
    Template<Quantity> initial =
        names.rules().initials.get(values.variables.indexOf(entry.key().text()));
    Template<Quantity> every =
        values.number(fields.get("every"), "every", Range.POSITIVE, Double.NaN);
    Template<Quantity> delay = values.number(fields.get("delay"), "delay", Range.RATE, 0);
    Template<Quantity> least =
        values.number(fields.get("min"), "min", Range.ANY, Double.NEGATIVE_INFINITY);
    Template<Quantity> most =
        values.number(fields.get("max"), "max", Range.ANY, Double.POSITIVE_INFINITY);
    return binding -> {
      Variable variable =
          new Variable(
              entry.key().text(),
              initial.at(binding),
              rule.at(binding),
              every.at(binding).value(),
              delay.at(binding).value(),
              least.at(binding).value(),
              most.at(binding).value());
      binding.refuse(fields, "min", variable.least() > variable.most(), "is above `max`");
      binding.refuse(
          fields,
          "initial",
          variable.least() <= variable.most()
              && variable.clamp(variable.initial().value()) != variable.initial().value(),
          "must be from `min` to `max`");
      return variable;
    };
  }

  Template<Client> client(Node.Entry entry) {
    String what = "client " + entry.key().shown();
    Fields fields = new Fields(entry.value(), what, CLIENT_KEYS, values.problems);
    Template<Schedule> arrivals = schedules.stream(fields.require("arrivals", what), "arrivals");
    int to = Math.max(0, names.find(fields.require("to", what), "to", Names.Kind.DISPATCHER));
    Template<Quantity> timeout =
        values.number(fields.require("timeout", what), "timeout", Range.POSITIVE, 1);
    Node most = fields.get("attempts");
    boolean endless = most != null && ScheduleReader.infinite(most, Range.COUNT);
    Template<Quantity> attempts =
        endless
            ? Template.of(Quantity.of(Queue.UNLIMITED))
            : values.number(most, "attempts", Range.SIZE, 1);
    List<Template<Distribution>> backoff = backoff(fields);
    Node given = fields.get("budget");
    Template<Client.Budget> budget = given == null ? null : budget(given);
    boolean cancels = values.word(fields.get("cancel"), "cancel", "true", "false").equals("true");
    Stream.of("backoff", "budget")
        .forEach(
            key -> fields.refuse(key, most == null, "has no use unless `attempts` allows a retry"));
    return binding -> {
      int count = (int) attempts.at(binding).value();
      binding.refuse(
          fields,
          "attempts",
          !endless && count > MAX_ATTEMPTS,
          "is above the limit of " + MAX_ATTEMPTS + "; for no limit write `infinite`");
      return new Client(
          entry.key().text(),
          arrivals.at(binding),
          to,
          timeout.at(binding),
          count,
          Template.all(backoff, binding),
          budget == null ? null : budget.at(binding),
          cancels);
    };
  }

  private List<Template<Distribution>> backoff(Fields fields) {
    Node node = fields.get("backoff");
    List<Node> pauses =
        node instanceof Node.Sequence list ? list.items() : Stream.ofNullable(node).toList();
    fields.refuse(
        "backoff",
        pauses.isEmpty() || pauses.size() > MAX_ATTEMPTS,
        "must list from 1 to " + MAX_ATTEMPTS + " pauses");
    return pauses.isEmpty()
        ? List.of(NO_PAUSE)
        : pauses.stream().limit(MAX_ATTEMPTS).map(this::pause).toList();
  }

  private Template<Distribution> pause(Node node) {
    if (node instanceof Node.Mapping) {
      Template<DistributionReader.Duration> distribution =
          new DistributionReader(values).read(node, "backoff");
      return binding -> distribution.at(binding).distribution();
    }
    Template<Quantity> time = values.number(node, "backoff", Range.RATE, 0);
    return binding -> Distribution.Discrete.always(time.at(binding).value());
  }

  private Template<Client.Budget> budget(Node node) {
    Fields fields = new Fields(node, "budget", List.of("ratio", "burst"), values.problems);
    Template<Quantity> ratio =
        values.number(fields.require("ratio", "budget"), "ratio", Range.RATE, 0);
    Template<Quantity> burst =
        values.number(fields.require("burst", "budget"), "burst", Range.RATE, 1);
    return binding -> {
      Client.Budget budget =
          new Client.Budget(ratio.at(binding).value(), burst.at(binding).value());
      binding.refuse(
          fields,
          "burst",
          budget.burst() < 1,
          "must be at least 1, since a retry takes a whole token");
      return budget;
    };
  }
}
