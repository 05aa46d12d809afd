package org.sluice.internal.format;

import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.format.text.Node;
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

  /** Makes the variables' names known, which must come before any expression that may read them. */
  void declare(List<Node.Entry> variables) {
    for (Node.Entry entry : variables) {
      String name = entry.key().text();
      if (values.parameters().contains(name) || name.matches("t|n|(?i)pi")) {
        values.problems.add(
            entry.key().at(),
            "%s already has a meaning in expressions; give the variable another name",
            entry.key().shown());
      }
      names.rules.initials.add(
          values.number(entry.value().get("initial"), "initial", Range.ANY, Quantity.ZERO));
    }
    variables.forEach(entry -> values.variables.add(entry.key().text()));
  }

  Template<Variable> variable(Node.Entry entry) {
    String name = entry.key().text();
    Fields fields = new Fields(entry, "variable", VARIABLE_KEYS, values);
    String kind = fields.oneOf("rate", "set");
    fields.check(kind.isEmpty(), "needs `rate`, or `set` and `every`");
    fields.require("initial");
    fields.refuse("set", !fields.has("every"), "needs `every`, the time between samples");
    fields.refuse("every", kind.equals("rate"), "belongs with `set`, not with `rate`");
    fields.refuse("delay", kind.equals("rate"), "belongs with `set`, not with `rate`");
    Node written = Objects.requireNonNullElse(fields.get(kind), new Node.Scalar("0", fields.at()));
    Template<Rule> rule = names.rules.read(written, kind, Rule.Kind.ANY, "");
    Template<Quantity> initial = names.rules.initials.get(values.variables.indexOf(name));
    Template<Quantity> every = fields.number("every", Range.POSITIVE, Double.NaN);
    Template<Quantity> delay = fields.number("delay", Range.RATE, 0);
    Template<Quantity> min = fields.number("min", Range.ANY, Double.NEGATIVE_INFINITY);
    Template<Quantity> max = fields.number("max", Range.ANY, Double.POSITIVE_INFINITY);
    return binding -> {
      double low = binding.number(min);
      double high = binding.number(max);
      Quantity start = initial.at(binding);
      boolean outside = start.value() < low || start.value() > high;
      binding.refuse(fields, "min", low > high, "is above `max`");
      binding.refuse(fields, "initial", low <= high && outside, "must be from `min` to `max`");
      return new Variable(
          name, start, rule.at(binding), every.at(binding), delay.at(binding), low, high);
    };
  }

  Template<Client> client(Node.Entry entry) {
    Fields fields = new Fields(entry, "client", CLIENT_KEYS, values);
    Template<Schedule> arrivals =
        schedules.rate(fields.require("arrivals"), "arrivals", TraceReader.Use.STREAM);
    int to = Math.max(0, names.find(fields, "to", Names.Kind.DISPATCHER));
    Template<Quantity> timeout = fields.number("timeout", Range.POSITIVE);
    boolean endless = ScheduleReader.infinite(fields.get("attempts"));
    Template<Quantity> attempts =
        endless ? Template.of(Queue.NO_CAPACITY) : fields.number("attempts", Range.SIZE, 1);
    List<Template<Distribution>> backoff = backoff(fields);
    Node given = fields.get("budget");
    Template<Client.Budget> budget = given == null ? null : budget(given);
    boolean cancels = fields.word("cancel", "true", "false").equals("true");
    for (String key : List.of("backoff", "budget")) {
      fields.refuse(key, !fields.has("attempts"), "has no use unless `attempts` allows a retry");
    }
    return binding -> {
      int count = (int) binding.number(attempts);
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
    boolean fits = !pauses.isEmpty() && pauses.size() <= MAX_ATTEMPTS;
    fields.refuse("backoff", !fits, "must list from 1 to " + MAX_ATTEMPTS + " pauses");
    return fits ? pauses.stream().map(this::pause).toList() : List.of(pause(null));
  }

  private Template<Distribution> pause(@Nullable Node node) {
    return node instanceof Node.Mapping
        ? new DistributionReader(values).read(node, "backoff").map(time -> time.distribution())
        : values
            .number(node, "backoff", Range.RATE, Quantity.ZERO)
            .map(time -> Distribution.Discrete.always(time.value()));
  }

  private Template<Client.Budget> budget(Node node) {
    Fields fields = new Fields(node, "budget", List.of("ratio", "burst"), values);
    Template<Quantity> ratio = fields.number("ratio", Range.RATE);
    Template<Quantity> burst = fields.number("burst", Range.RATE);
    return binding -> {
      double tokens = binding.number(burst);
      binding.refuse(
          fields, "burst", tokens < 1, "must be at least 1, since a retry takes a whole token");
      return new Client.Budget(binding.number(ratio), tokens);
    };
  }
}
