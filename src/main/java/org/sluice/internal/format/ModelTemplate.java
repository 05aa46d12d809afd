package org.sluice.internal.format;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.format.text.Location;
import org.sluice.internal.format.text.Node;
import org.sluice.internal.format.text.Problems;
import org.sluice.internal.model.Dispatcher;
import org.sluice.internal.model.Group;
import org.sluice.internal.model.Model;
import org.sluice.internal.model.Predictor;
import org.sluice.internal.model.Quantity;
import org.sluice.internal.model.Queue;
import org.sluice.internal.model.Signal;
import org.sluice.internal.model.Transition;

/** A whole model, parsed and with its tables read, whose parameters are still only names. */
final class ModelTemplate {
  private final Problems parsing = new Problems();
  private final Fields top;
  private final Map<String, Binding.Definition> parameters;
  private final String name;
  private final String description;
  private final String unit;
  private final boolean startsSteady;
  private final Template<Quantity> format;
  private final Template<Quantity> until;
  private final List<Template<Queue>> queues;
  private final List<Location> places;
  private final List<Template<Signal>> signals = new ArrayList<>();
  private final List<Template<Dispatcher>> dispatchers;
  private final List<Template<Group>> groups;
  private final List<Template<Transition>> transitions;
  private final @Nullable Template<Predictor> predictor;

  ModelTemplate(Node root, String file, Folder folder, List<String> notes) {
    notes.forEach(parsing::warn);
    top = new Fields(root, "the model", ModelSource.KEYS, parsing);
    if (top.get("format") instanceof Node.Scalar version && version.number() > 1) {
      throw version
          .at()
          .error("format " + version.text() + " needs a newer Sluice; this one reads format 1");
    }
    Values values = new Values(top.get("parameters"), parsing);
    parameters = values.definitions();
    format = values.number(top.get("format"), "format", Range.ANY, 1);
    unit = values.word(top.get("time_unit"), "time_unit", "ms", "s", "min", "h", "d");
    until = values.number(top.get("until"), "until", Range.POSITIVE, Double.NaN);
    startsSteady = values.word(top.get("start"), "start", "initial", "steady").equals("steady");
    String title = values.text(top.get("name"), "name");
    name =
        title.isEmpty()
            ? file.substring(Math.max(file.lastIndexOf('/'), file.lastIndexOf('\\')) + 1)
            : title;
    description = values.text(top.get("description"), "description");

    Names names = new Names(values);
    ScheduleReader schedules = new ScheduleReader(values, new TraceReader(values, folder, unit));
    QueueReader queueReader = new QueueReader(schedules, names);
    Fields.entries(top.get("queues"), "queues", parsing)
        .forEach(entry -> queueReader.read(entry.key(), entry.value()));
    RouteTable routes = new RouteTable(values);
    readTables(folder, values, names, queueReader, routes);
    SignalReader signalReader = new SignalReader(schedules, names, values);
    Fields.items(top.get("signals"), "signals", parsing)
        .forEach(node -> signals.add(values.part(() -> signalReader.read(node))));
    CouplingReader couplings = new CouplingReader(schedules, names, values);
    BitSet inBoundedGroup = new BitSet();
    groups = each("groups", values, entry -> couplings.group(entry, inBoundedGroup));
    transitions = each("transitions", values, couplings::transition);
    dispatchers = each("dispatchers", values, couplings::dispatcher);
    queues = queueReader.finish(routes, inBoundedGroup::get);
    places = queueReader.places();
    Node predicts = top.get("predicts");
    predictor =
        predicts == null
            ? null
            : values.part(() -> new PredictorReader(names, values).read(predicts));
  }

  private void readTables(
      Folder folder, Values values, Names names, QueueReader queueReader, RouteTable routes) {
    Node tables = top.get("tables");
    if (tables != null) {
      TableReader reader =
          new TableReader(
              new Fields(tables, "tables", TableReader.KEYS, parsing),
              folder,
              values,
              names,
              queueReader);
      reader.readQueues();
      reader.readRoutes(routes, signals);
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
    binding.refuse(top, "format", format.at(binding).value() != 1, "must be 1");
    if (queues.isEmpty() && !binding.problems.any()) {
      binding.problems.add(top.at(), "the model has no queues; add `queues` or `tables`");
    }
    Model model =
        new Model(
            name,
            description,
            unit,
            until.at(binding).value(),
            startsSteady,
            values,
            Template.all(queues, binding),
            Template.all(signals, binding),
            Template.all(dispatchers, binding),
            Template.all(groups, binding),
            Template.all(transitions, binding),
            predictor == null ? null : predictor.at(binding),
            binding.problems.warnings());
    new Conflicts(model, top, places, binding).check();
    return model;
  }
}
