package org.sluice.internal.study;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.sluice.internal.equations.Compiled;
import org.sluice.internal.equations.ParametricTable;
import org.sluice.internal.format.ModelSource;
import org.sluice.internal.model.Model;
import org.sluice.internal.outcome.Failure;
import org.sluice.internal.outcome.Fault;

/** A model file with some parameters set: what every study varies. */
public record ParametricModel(ModelSource source, Map<String, Double> settings) {
  private static final double OFF_WHOLE = 1e-4;

  public ParametricModel with(Map<String, Double> more) {
    Map<String, Double> all = new LinkedHashMap<>(settings);
    all.putAll(more);
    return new ParametricModel(source, all);
  }

  public Compiled compile() {
    return new Compiled(source.model(settings));
  }

  public Compiled compile(String name, double value) {
    return with(Map.of(name, value)).compile();
  }

  /** The fluid's table as a function of these parameters, if they set only its coefficients. */
  public Optional<ParametricTable.Family> family(List<String> names) {
    return new ParametricTable(compile())
        .varying(names, source.formulas(), source.derived(settings));
  }

  /**
   * Whether the model accepts this parameter only at whole numbers, as it does a count of servers.
   */
  public boolean whole(String name, double near) {
    return source.fractional(with(Map.of(name, Math.rint(near) + OFF_WHOLE)).settings);
  }

  /** The same, at the value that the parameter has in a model. */
  public boolean whole(String name, Model model) {
    return value(model, name) % 1 == 0 && whole(name, value(model, name));
  }

  public static double value(Model model, String name) {
    Double value = model.parameters().get(name);
    if (value == null) {
      throw new Failure(
          new Fault.UnknownName(
              Fault.UnknownName.Kind.PARAMETER, name, List.copyOf(model.parameters().keySet())));
    }
    return value;
  }
}
