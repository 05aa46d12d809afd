package org.sluice.internal.report.text;

import static org.sluice.internal.util.Words.count;
import static org.sluice.internal.util.Words.number;
import static org.sluice.internal.util.Words.quote;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.sluice.internal.structure.DynamicsFault;

/** Words why a study of the fluid's equations was refused. */
final class DynamicsFaultWording {
  private DynamicsFaultWording() {}

  private static String name(DynamicsFault.Study study) {
    return study == DynamicsFault.Study.JACOBIAN
        ? "`structure --at`"
        : "`" + study.name().toLowerCase(Locale.ROOT) + "`";
  }

  static String of(DynamicsFault fault) {
    if (fault instanceof DynamicsFault.Unsupported f) {
      return of(f);
    } else if (fault instanceof DynamicsFault.WrongMethod f) {
      return name(f.study())
          + switch (f.study()) {
            case BOUNDS ->
                " takes only the method fluid: its proof needs the signs of the equations, which"
                    + " are not known for "
                    + f.method().word();
            case JACOBIAN -> " takes only the method fluid, whose state is the lengths alone";
            default -> " takes one method, fluid or moments";
          };
    } else if (fault instanceof DynamicsFault.Implicit f) {
      return "the equations of %s cannot be written out, since its rate of service and the number who wait there depend on each other; let the rate read a length, or take away `abandon`"
          .formatted(quote(f.queue()));
    } else if (fault instanceof DynamicsFault.WholeParameter f) {
      return quote(f.parameter())
          + " must be a whole number, so no branch runs along it; `sweep` takes each value";
    } else if (fault instanceof DynamicsFault.NoAxis f) {
      return quote(f.name()) + " only counts, and has no equilibrium; choose another axis";
    } else if (fault instanceof DynamicsFault.OutsideRange f) {
      return quote(f.name()) + " cannot be " + number(f.value()) + ", which is outside its range";
    } else if (fault instanceof DynamicsFault.UnknownSign f) {
      return "`bounds` needs known signs, and more in "
          + quote(f.queue())
          + " may move a rate either way, as under a speed that falls";
    } else if (fault instanceof DynamicsFault.UnboundedRule f) {
      return f.place()
          + " jumps, or reads more than lengths and variables, so `bounds` cannot enclose it";
    } else if (fault instanceof DynamicsFault.ShapesADistribution f) {
      return "`bounds` cannot range over "
          + quote(f.parameter())
          + ", which changes a count, the distribution of a time or of a queue's length, or a table"
          + " other than in proportion; `sweep` can";
    }
    return switch ((DynamicsFault.Request) fault) {
      case TWO_AXES -> "`phase` needs two different queues or variables, as in --queues a,b";
      case NO_PYTHON_OF_MOMENTS ->
          "the moment equations are given as text or LaTeX; only the fluid's are given as Python";
      case NO_RANGES ->
          "`bounds` needs a range, as in --range load=14:16, or `ranges` in the model";
      case TOO_MANY_RANGES -> "`bounds` takes at most 6 ranges";
      case STARTS_STEADY -> "`bounds` does not take `start: steady`; give `initial` lengths";
      case NO_EQUILIBRIUM ->
          "the fluid model has no equilibrium to take the other values from; give every queue and"
              + " variable in --at";
      case TOO_FEW_SCENARIOS ->
          "`compare` needs a second model, a --scenario, or `scenarios` in the model";
      case TOO_MANY_SCENARIOS -> "`compare` takes at most 8 scenarios; `sweep` takes more";
      case UNITS_DIFFER -> "the models must have the same `time_unit` to be compared";
    };
  }

  private static String of(DynamicsFault.Unsupported fault) {
    List<String> reasons = new ArrayList<>();
    fault.uses().forEach(use -> reasons.add(BasisWording.of(use)));
    fault.sampled().forEach(name -> reasons.add("the sampled variable " + quote(name)));
    for (String name : fault.clients()) {
      reasons.add(
          "the client "
              + quote(name)
              + " (it takes a client with fixed pauses, whose attempts end at one queue that has"
              + " finite servers of one speed, and no abandonment or balking)");
    }
    if (fault.size() > fault.most()) {
      reasons.add(
          "more than %s queues and variables (this model has %s)"
              .formatted(count(fault.most()), count(fault.size())));
    }
    return "%s does not take %s; `run` and `sweep` can study such a model"
        .formatted(name(fault.study()), String.join(", nor ", reasons));
  }
}
