package org.sluice.internal.format;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.expression.Expression;
import org.sluice.internal.format.text.Node;
import org.sluice.internal.format.text.TextFile;
import org.sluice.internal.format.text.YamlReader;
import org.sluice.internal.format.text.YamlWriter;
import org.sluice.internal.model.Fidelity;
import org.sluice.internal.model.Model;
import org.sluice.internal.model.Shift;
import org.sluice.internal.util.Words;

/** A model file, parsed once, from which a model is made for any values of its parameters. */
public final class ModelSource {
  static final List<String> KEYS =
      List.of(
          "format",
          "name",
          "description",
          "time_unit",
          "clock",
          "until",
          "start",
          "parameters",
          "queues",
          "signals",
          "dispatchers",
          "groups",
          "transitions",
          "forks",
          "journeys",
          "clients",
          "variables",
          "scenarios",
          "ranges",
          "shifts",
          "tables",
          "predicts");

  private final String file;

  /** Null if the model was not read from YAML. */
  private final @Nullable String text;

  private final Node root;
  private final Folder folder;
  private final List<String> notes;
  private final Fidelity fidelity;
  private @Nullable ModelTemplate template;

  public ModelSource(String file, String text, Folder folder) {
    this(file, text, YamlReader.read(text, file), folder, List.of(), Fidelity.EXACT);
  }

  private ModelSource(
      String file,
      @Nullable String text,
      Node root,
      Folder folder,
      List<String> notes,
      Fidelity fidelity) {
    this.file = file;
    this.text = text;
    this.root = root;
    this.folder = folder;
    this.notes = notes;
    this.fidelity = fidelity;
  }

  public static ModelSource read(TextFile file, Folder folder) {
    return new ModelSource(file.name(), YamlReader.text(file), folder);
  }

  /**
   * A model that code has made, as maps, lists, numbers and text. Its errors give a path of keys in
   * place of a line. {@code notes} are warnings about its origin, which every model from it
   * carries.
   */
  public static ModelSource of(
      String name, Map<String, ?> keys, Folder folder, List<String> notes, Fidelity fidelity) {
    return new ModelSource(name, null, Node.of(keys, name), folder, notes, fidelity);
  }

  public String file() {
    return file;
  }

  /** The model as YAML: as it was written, or else with its notes as comments. */
  public String text() {
    Stream<String> comments = notes.stream().map(note -> Words.fill("# Note: %s.\n", note));
    return text != null ? text : comments.collect(Collectors.joining()) + YamlWriter.write(root);
  }

  /** The model as YAML with these values of its parameters, to be saved in any folder. */
  public String text(Map<String, Double> values) {
    Rewriting.Change change = Rewriting.setting(values, folder.files());
    return Optional.ofNullable(text)
        .flatMap(own -> Rewriting.inPlace(own, root, change))
        .orElseGet(() -> changed(Rewriting.map(root, List.of(), change)).text());
  }

  /**
   * The model with these values, in which one parameter is a schedule of new ones, each of which
   * holds from one bound to the next.
   */
  public ModelSource scheduled(
      Map<String, Double> values, String name, List<String> steps, double[] bounds) {
    Node set = Rewriting.map(root, List.of(), Rewriting.setting(values, Map.of()));
    return changed(
        Rewriting.scheduled(
            set, name, steps, bounds, requireNonNull(model(values).parameters().get(name))));
  }

  private ModelSource changed(Node tree) {
    return new ModelSource(file, null, tree, folder, notes, fidelity);
  }

  /** The kinds of shift that the model lists. */
  public List<Shift> shifts(Map<String, Double> overrides) {
    Binding binding = template().bind(overrides);
    template().at(binding);
    return template().shifts.at(binding);
  }

  public Folder folder() {
    return folder;
  }

  public Model model(Map<String, Double> overrides) {
    Binding binding = template().bind(overrides);
    Model model = template().at(binding);
    binding.problems.throwIfAny();
    return model;
  }

  /** Whether these values put a fraction where a whole number must be, as in a count of servers. */
  public boolean fractional(Map<String, Double> overrides) {
    Binding binding = template().bind(overrides);
    template().at(binding);
    return binding.fractional;
  }

  /** The formulas of the parameters that depend on others, and are not set. */
  public Map<String, Expression> derived(Map<String, Double> overrides) {
    Map<String, Expression> derived = template().bind(overrides).derived();
    derived.keySet().removeAll(overrides.keySet());
    return derived;
  }

  /** The parameters that each of the model's scenarios sets. */
  public Map<String, Map<String, Double>> scenarios(Map<String, Double> overrides) {
    return template().scenarios.at(template().bind(overrides));
  }

  /** The two ends of each of the model's ranges. */
  public Map<String, double[]> ranges(Map<String, Double> overrides) {
    return template().ranges.at(template().bind(overrides));
  }

  /** Every formula in the file that names a parameter. */
  public List<Expression> formulas() {
    return template().formulas;
  }

  private synchronized ModelTemplate template() {
    if (template == null) {
      template = new ModelTemplate(root, file, folder, notes, fidelity);
    }
    return template;
  }
}
