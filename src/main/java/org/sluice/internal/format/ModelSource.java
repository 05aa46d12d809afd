package org.sluice.internal.format;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.sluice.internal.format.text.Node;
import org.sluice.internal.format.text.Problems;
import org.sluice.internal.format.text.TextFile;
import org.sluice.internal.format.text.YamlReader;
import org.sluice.internal.model.Dispatcher;
import org.sluice.internal.model.Group;
import org.sluice.internal.model.Model;
import org.sluice.internal.model.Predictor;
import org.sluice.internal.model.Queue;
import org.sluice.internal.model.Signal;
import org.sluice.internal.model.Transition;

/** A model file, parsed once, from which a model is made for any values of its parameters. */
public final class ModelSource {
  static final List<String> KEYS =
      List.of(
          "format",
          "name",
          "description",
          "time_unit",
          "until",
          "start",
          "parameters",
          "queues",
          "signals",
          "dispatchers",
          "groups",
          "transitions",
          "tables",
          "predicts");

  private final String file;
  private final String text;
  private final Node root;
  private final Folder folder;
  private final List<String> notes;

  /** {@code notes} are warnings from an import, which every model from this source carries. */
  public ModelSource(String file, String text, Folder folder, List<String> notes) {
    this.file = file;
    this.text = text;
    this.root = YamlReader.read(text, file);
    this.folder = folder;
    this.notes = notes;
  }

  public static ModelSource read(TextFile file, Folder folder) {
    TextFile loaded =
        file.loaded(YamlReader.MOST_BYTES).orElseThrow(() -> YamlReader.tooLarge(file.name()));
    return new ModelSource(file.name(), loaded.text(), folder, List.of());
  }

  public String file() {
    return file;
  }

  public String text() {
    return text;
  }

  public Folder folder() {
    return folder;
  }

  public Model model(Map<String, Double> overrides) {
    Problems problems = new Problems();
    notes.forEach(problems::warn);
    Fields top = new Fields(root, "the model", KEYS, problems);
    Node format = top.get("format");
    if (format instanceof Node.Scalar version && version.number() > 1) {
      throw format
          .at()
          .error("format " + version.text() + " needs a newer Sluice; this one reads format 1");
    }
    Values values = new Values(top.get("parameters"), overrides, problems);
    top.refuse("format", values.number(format, "format", Range.ANY, 1) != 1, "must be 1");
    String unit = values.word(top.get("time_unit"), "time_unit", "ms", "s", "min", "h", "d");
    double until = values.number(top.get("until"), "until", Range.POSITIVE, Double.NaN);
    boolean steady = values.word(top.get("start"), "start", "initial", "steady").equals("steady");
    String name = values.text(top.get("name"), "name");
    String description = values.text(top.get("description"), "description");

    Names names = new Names(values);
    ScheduleReader schedules = new ScheduleReader(values, folder, unit, new LinkedHashMap<>());
    QueueReader queueReader = new QueueReader(schedules, names);
    Fields.entries(top.get("queues"), "queues", problems)
        .forEach(entry -> queueReader.read(entry.key(), entry.value()));
    List<Signal> signals = new ArrayList<>();
    Node tables = top.get("tables");
    if (tables != null) {
      TableReader reader =
          new TableReader(
              new Fields(tables, "tables", TableReader.KEYS, problems),
              folder,
              values,
              names,
              queueReader);
      reader.readQueues();
      reader.readRoutes(signals);
    }
    SignalReader signalReader = new SignalReader(schedules, names, values);
    Fields.items(top.get("signals"), "signals", problems)
        .forEach(node -> signalReader.read(node).ifPresent(signals::add));
    CouplingReader couplings = new CouplingReader(schedules, names, values);
    List<Group> groups = each(top, "groups", problems, couplings::group);
    List<Transition> transitions = each(top, "transitions", problems, couplings::transition);
    List<Queue> queues = queueReader.finish(signals, groups);
    List<Dispatcher> dispatchers = new ArrayList<>();
    Fields.named(top.get("dispatchers"), "dispatchers", problems)
        .forEach(entry -> dispatchers.addAll(couplings.dispatchers(entry, queues)));
    if (queues.isEmpty() && !problems.any()) {
      problems.add(root.at(), "the model has no queues; add `queues` or `tables`");
    }

    Node predicts = top.get("predicts");
    Predictor predictor =
        predicts == null ? null : new PredictorReader(names, values).read(predicts);

    Model model =
        new Model(
            name.isEmpty()
                ? file.substring(Math.max(file.lastIndexOf('/'), file.lastIndexOf('\\')) + 1)
                : name,
            description,
            unit,
            until,
            steady,
            values.parameters(),
            queues,
            List.copyOf(signals),
            List.copyOf(dispatchers),
            groups,
            transitions,
            predictor,
            problems.warnings());
    new Conflicts(model, top, problems).check();
    problems.throwIfAny();
    return model;
  }

  private static <T> List<T> each(
      Fields top, String key, Problems problems, Function<Node.Entry, T> reader) {
    Node node = top.get(key);
    return node == null
        ? List.of()
        : Fields.named(node, key, problems).stream().map(reader).toList();
  }
}
