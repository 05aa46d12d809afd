package org.sluice.internal.format;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.expression.Expression;
import org.sluice.internal.expression.Unit;
import org.sluice.internal.format.text.Location;
import org.sluice.internal.format.text.Node;
import org.sluice.internal.format.time.Timestamps;
import org.sluice.internal.model.Client;
import org.sluice.internal.model.Clock;
import org.sluice.internal.model.Dispatcher;
import org.sluice.internal.model.Fidelity;
import org.sluice.internal.model.Group;
import org.sluice.internal.model.Journey;
import org.sluice.internal.model.Loops;
import org.sluice.internal.model.Model;
import org.sluice.internal.model.Predictor;
import org.sluice.internal.model.Quantity;
import org.sluice.internal.model.Queue;
import org.sluice.internal.model.ReaderNotes;
import org.sluice.internal.model.Shift;
import org.sluice.internal.model.Signal;
import org.sluice.internal.model.Transition;
import org.sluice.internal.model.Variable;

/** A whole model, parsed and with its tables read, whose parameters are still only names. */
final class ModelTemplate {
  private final Values values = new Values();
  private final Names names = new Names(values);
  private final Fields top;
  private final Template<Model> model;
  final Template<Map<String, Map<String, Double>>> scenarios;
  final Template<Map<String, double[]>> ranges;
  final Template<List<Shift>> shifts;
  final List<Expression> formulas = values.formulas;

  ModelTemplate(Node root, String file, Folder folder, List<String> notes, Fidelity fidelity) {
    notes.forEach(values.problems::warn);
    top = new Fields(withoutAsides(root), "the model", ModelSource.KEYS, values);
    if (top.get("format") instanceof Node.Scalar version && version.number() > 1) {
      throw version
          .at()
          .error("format %s needs a newer Sluice; this one reads format 1", version.text());
    }
    String unit = top.word("time_unit", "ms", "s", "min", "h", "d");
    // A unit that is misspelt is one mistake, not one for each number that needs it.
    values.declare(
        top.named("parameters"), Unit.named(unit.isEmpty() && top.has("time_unit") ? "s" : unit));
    Template<Quantity> format = top.number("format", Range.ANY, 1);
    Template<Quantity> until = values.moment(top.get("until"), "until", Range.POSITIVE);
    boolean startsSteady = top.word("start", "initial", "steady").equals("steady");
    String name =
        top.text("name").isEmpty() ? file.replaceFirst("(?s).*[/\\\\]", "") : top.text("name");
    String description = top.text("description");

    TraceReader traces = new TraceReader(values, folder, clock());
    ScheduleReader schedules = new ScheduleReader(values, traces, names.rules);
    LoopReader loops = new LoopReader(schedules, names, values);
    loops.declare(limited("variables"));
    QueueReader queueReader = new QueueReader(schedules, names);
    values.entries(top.get("queues"), "queues").forEach(queueReader::read);
    Node listed = Objects.requireNonNullElse(top.get("tables"), new Node.Scalar("", top.at()));
    Fields files = new Fields(listed, "tables", TableReader.KEYS, values);
    TableReader tables = new TableReader(files, folder, values, names, queueReader);
    tables.readQueues();

    // Forks and entrances come after the queues, and dispatchers after those.
    top.named("forks").forEach(fork -> queueReader.reserve(fork.key(), Names.Kind.FORK));
    top.named("groups").stream()
        .filter(group -> group.value().get("limit") != null)
        .forEach(group -> queueReader.reserve(group.key(), Names.Kind.ENTRANCE));
    top.named("dispatchers").forEach(own -> names.add(own.key().text(), Names.Kind.DISPATCHER));

    CouplingReader couplings = new CouplingReader(schedules, names, values);
    for (Node.Entry fork : top.named("forks")) {
      queueReader.defineFork(fork.key().text(), values.part(() -> couplings.fork(fork)));
    }
    RouteTable routes = new RouteTable(values);
    List<Template<Signal>> signals = new ArrayList<>();
    tables.readRoutes(routes, signals);
    signals.addAll(each(top.items("signals"), new SignalReader(schedules, names, values)::read));
    GroupReader groupReader = new GroupReader(schedules, names, values, new BitSet());
    List<Template<Group>> groups = each(top.named("groups"), groupReader::read);
    List<Template<Transition>> transitions = each(top.named("transitions"), couplings::transition);
    List<Template<Dispatcher>> dispatchers = each(top.named("dispatchers"), couplings::dispatcher);
    List<Template<Journey>> journeys = each(top.named("journeys"), couplings::journey);
    List<Template<Queue>> queues = queueReader.finish(routes, groupReader.bounded()::get);
    List<Template<Client>> clients = each(limited("clients"), loops::client);
    List<Template<Variable>> variables = each(top.named("variables"), loops::variable);
    StudyReader studies = new StudyReader(names, values);
    scenarios = studies.scenarios(top);
    ranges = studies.ranges(top);
    shifts = studies.shifts(top);
    Node predicts = top.get("predicts");
    Template<Predictor> predictor =
        predicts == null ? null : values.part(() -> studies.predictor(predicts));
    List<Location> places = queueReader.places;

    model =
        binding -> {
          Map<String, Double> parameters = binding.parameters();
          binding.clock = traces.clock(binding);
          binding.refuse(top, "format", binding.number(format) != 1, "must be 1");
          if (queues.isEmpty() && !binding.problems.any()) {
            binding.problems.add(top.at(), "the model has no queues; add `queues` or `tables`");
          }
          scenarios.at(binding);
          ranges.at(binding);
          shifts.at(binding);
          Model made =
              new Model(
                  name,
                  description,
                  unit,
                  binding.clock,
                  fidelity,
                  binding.number(until),
                  startsSteady,
                  parameters,
                  Template.all(queues, binding),
                  Template.all(signals, binding),
                  Template.all(dispatchers, binding),
                  Template.all(groups, binding),
                  Template.all(transitions, binding),
                  Template.all(journeys, binding),
                  new Loops(Template.all(clients, binding), Template.all(variables, binding)),
                  predictor == null ? null : predictor.at(binding),
                  new ReaderNotes(binding.problems.warnings(), List.copyOf(binding.traces)));
          new Conflicts(made, top, places, binding).check(values.deferred || !clients.isEmpty());
          return made;
        };
  }

  /**
   * Leaves out `$schema`, which is for editors, and keys such as `x-defaults`, which hold anchors.
   */
  private static Node withoutAsides(Node root) {
    Predicate<Node.Entry> kept = entry -> !entry.key().text().matches("(?s)\\$schema|x-.*");
    return root instanceof Node.Mapping all
        ? new Node.Mapping(all.entries().stream().filter(kept).toList(), all.at())
        : root;
  }

  private List<Node.Entry> limited(String key) {
    List<Node.Entry> parts = top.named(key);
    if (parts.size() > LoopReader.MAX_PARTS) {
      throw parts.get(0).key().at().error("there are more %s than the limit of 1,000", key);
    }
    return parts;
  }

  private @Nullable Clock clock() {
    Node node = top.get("clock");
    if (node == null) {
      return null;
    }
    String why = "it must be a time such as '08:00', or a date and time such as '2026-03-04 08:00'";
    Clock clock = null;
    try {
      clock = node instanceof Node.Scalar scalar ? Timestamps.clock(scalar.text().strip()) : null;
    } catch (IllegalArgumentException e) {
      why = String.valueOf(e.getMessage());
    }
    if (clock == null) {
      values.wrong(node, "clock", why);
    } else if (!top.has("time_unit")) {
      values.problems.addOnce(Unit.NEEDED, node.at(), "there is a `clock`, so " + Unit.NEEDED);
    }
    return clock;
  }

  private <N, T> List<Template<T>> each(List<N> parts, Function<N, Template<T>> reader) {
    return parts.stream().map(part -> values.part(() -> reader.apply(part))).toList();
  }

  Binding bind(Map<String, Double> overrides) {
    return new Binding(values.definitions(), overrides, values.problems.copy());
  }

  /** The model at these values. It is valid only if the binding then has no problems. */
  Model at(Binding binding) {
    return model.at(binding);
  }
}
