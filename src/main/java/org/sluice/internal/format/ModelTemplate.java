package org.sluice.internal.format;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.expression.Expression;
import org.sluice.internal.expression.Unit;
import org.sluice.internal.format.text.Location;
import org.sluice.internal.format.text.Node;
import org.sluice.internal.format.text.Problems;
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
import org.sluice.internal.model.Signal;
import org.sluice.internal.model.Transition;
import org.sluice.internal.model.Variable;

/** A whole model, parsed and with its tables read, whose parameters are still only names. */
final class ModelTemplate {
  private final Problems parsing = new Problems();
  private final Fields top;
  private final Map<String, Binding.Definition> parameters;
  private final String name;
  private final String description;
  private final String unit;
  private final Fidelity fidelity;
  private final TraceReader traces;
  private final boolean startsSteady;
  private final Template<Quantity> format;
  private final Template<Quantity> until;
  private final List<Template<Queue>> queues;
  private final List<Location> places;
  private final List<Template<Signal>> signals = new ArrayList<>();
  private final List<Template<Dispatcher>> dispatchers;
  private final List<Template<Group>> groups;
  private final List<Template<Transition>> transitions;
  private final List<Template<Journey>> journeys;
  private final List<Template<Client>> clients;
  private final List<Template<Variable>> variables;
  private final boolean reads;
  final StudyReader studies;
  final List<Expression> formulas;
  private final @Nullable Template<Predictor> predictor;

  ModelTemplate(Node root, String file, Folder folder, List<String> notes, Fidelity fidelity) {
    this.fidelity = fidelity;
    notes.forEach(parsing::warn);
    top = new Fields(withoutAsides(root), "the model", ModelSource.KEYS, parsing);
    if (top.get("format") instanceof Node.Scalar version && version.number() > 1) {
      throw version
          .at()
          .error("format " + version.text() + " needs a newer Sluice; this one reads format 1");
    }
    unit = Values.word(top.get("time_unit"), parsing, "time_unit", "ms", "s", "min", "h", "d");
    // A unit that is misspelt is one mistake, not one for each number that needs it.
    Values values =
        new Values(
            top.get("parameters"),
            Unit.named(unit.isEmpty() && top.has("time_unit") ? "s" : unit),
            parsing);
    parameters = values.definitions();
    formulas = values.formulas;
    format = values.number(top.get("format"), "format", Range.ANY, 1);

    until = values.moment(top.get("until"), "until", Range.POSITIVE);
    startsSteady = values.word(top.get("start"), "start", "initial", "steady").equals("steady");
    String title = values.text(top.get("name"), "name");
    name =
        title.isEmpty()
            ? file.substring(Math.max(file.lastIndexOf('/'), file.lastIndexOf('\\')) + 1)
            : title;
    description = values.text(top.get("description"), "description");

    Names names = new Names(values);
    traces = new TraceReader(values, folder, clock());
    ScheduleReader schedules = new ScheduleReader(values, traces, names.rules());
    LoopReader loops = new LoopReader(schedules, names, values);
    for (String key : List.of("clients", "variables")) {
      if (Fields.named(top.get(key), key, new Problems()).size() > LoopReader.MAX_PARTS) {
        throw Objects.requireNonNull(top.get(key))
            .at()
            .error("there are more " + key + " than the limit of 1,000");
      }
    }
    loops.declare(Fields.named(top.get("variables"), "variables", new Problems()));
    QueueReader queueReader = new QueueReader(schedules, names);
    Fields.entries(top.get("queues"), "queues", parsing)
        .forEach(entry -> queueReader.read(entry.key(), entry.value()));
    RouteTable routes = new RouteTable(values);
    TableReader tables = tables(folder, values, names, queueReader);
    if (tables != null) {
      tables.readQueues();
    }
    CouplingReader couplings = new CouplingReader(schedules, names, values);
    GroupReader groupReader = new GroupReader(schedules, names);
    nameTheRest(values, names, queueReader, couplings, groupReader);
    if (tables != null) {
      tables.readRoutes(routes, signals);
    }
    SignalReader signalReader = new SignalReader(schedules, names, values);
    Fields.items(top.get("signals"), "signals", parsing)
        .forEach(node -> signals.add(values.part(() -> signalReader.read(node))));
    groups = each("groups", values, groupReader::read);
    transitions = each("transitions", values, couplings::transition);
    dispatchers = each("dispatchers", values, couplings::dispatcher);
    journeys = each("journeys", values, couplings::journey);
    queues = queueReader.finish(routes, groupReader.bounded::get);
    places = queueReader.places();
    clients = each("clients", values, loops::client);
    variables = each("variables", values, loops::variable);
    reads = values.deferred || !clients.isEmpty();
    studies = new StudyReader(top, values);
    Node predicts = top.get("predicts");
    predictor =
        predicts == null
            ? null
            : values.part(() -> new PredictorReader(names, values).read(predicts));
  }

  /**
   * Leaves out `$schema`, which is for editors, and keys such as `x-defaults`, which hold anchors.
   */
  private static Node withoutAsides(Node root) {
    return root instanceof Node.Mapping all
        ? new Node.Mapping(
            all.entries().stream()
                .filter(entry -> !entry.key().text().matches("(?s)\\$schema|x-.*"))
                .toList(),
            all.at())
        : root;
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
      parsing.add(node.at(), "clock is " + node.shown() + "; " + why);
    } else if (!top.has("time_unit")) {
      parsing.addOnce(Unit.NEEDED, node.at(), "there is a `clock`, so " + Unit.NEEDED);
    }
    return clock;
  }

  private @Nullable TableReader tables(
      Folder folder, Values values, Names names, QueueReader queueReader) {
    Node tables = top.get("tables");
    return tables == null
        ? null
        : new TableReader(
            new Fields(tables, "tables", TableReader.KEYS, parsing),
            folder,
            values,
            names,
            queueReader);
  }

  /** Forks and entrances come after the queues, and dispatchers after those. */
  private void nameTheRest(
      Values values,
      Names names,
      QueueReader queueReader,
      CouplingReader couplings,
      GroupReader groupReader) {
    List<Node.Entry> forks = Fields.named(top.get("forks"), "forks", parsing);
    int[] reserved =
        forks.stream()
            .mapToInt(fork -> queueReader.reserve(fork.key(), /* fork= */ true))
            .toArray();
    Fields.named(top.get("groups"), "groups", new Problems())
        .forEach(group -> groupReader.reserveEntrance(group, queueReader));
    Fields.named(top.get("dispatchers"), "dispatchers", new Problems())
        .forEach(dispatcher -> names.addDispatcher(dispatcher.key().text()));
    for (int k = 0; k < reserved.length; k++) {
      Node.Entry fork = forks.get(k);
      if (reserved[k] >= 0) {
        queueReader.define(reserved[k], values.part(() -> couplings.fork(fork)));
      }
    }
  }

  private <T> List<Template<T>> each(
      String key, Values values, Function<Node.Entry, Template<T>> reader) {
    return Fields.named(top.get(key), key, parsing).stream()
        .map(entry -> values.part(() -> reader.apply(entry)))
        .toList();
  }

  Binding bind(Map<String, Double> overrides) {
    return new Binding(parameters, overrides, parsing.copy());
  }

  /** The model at these values. It is valid only if the binding then has no problems. */
  Model at(Binding binding) {
    Map<String, Double> values = binding.parameters();
    binding.clock = traces.clock(binding);
    binding.refuse(top, "format", format.at(binding).value() != 1, "must be 1");
    if (queues.isEmpty() && !binding.problems.any()) {
      binding.problems.add(top.at(), "the model has no queues; add `queues` or `tables`");
    }
    studies.scenarios(binding);
    studies.ranges(binding);
    List<Queue> boundQueues = Template.all(queues, binding);
    List<Signal> boundSignals = Template.all(signals, binding);
    List<Dispatcher> boundDispatchers = Template.all(dispatchers, binding);
    List<Group> boundGroups = Template.all(groups, binding);
    List<Transition> boundTransitions = Template.all(transitions, binding);
    Loops loops = new Loops(Template.all(clients, binding), Template.all(variables, binding));

    Model model =
        new Model(
            name,
            description,
            unit,
            binding.clock,
            fidelity,
            until.at(binding).value(),
            startsSteady,
            values,
            boundQueues,
            boundSignals,
            boundDispatchers,
            boundGroups,
            boundTransitions,
            Template.all(journeys, binding),
            loops,
            predictor == null ? null : predictor.at(binding),
            new ReaderNotes(binding.problems.warnings(), List.copyOf(binding.traces)));
    new Conflicts(model, top, places, binding).check(reads);
    return model;
  }
}
