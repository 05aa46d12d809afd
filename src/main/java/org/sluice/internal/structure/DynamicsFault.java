package org.sluice.internal.structure;

import java.util.List;
import org.sluice.internal.equations.Compiled;
import org.sluice.internal.model.Model;
import org.sluice.internal.model.Variable;
import org.sluice.internal.outcome.Failure;
import org.sluice.internal.outcome.Fault;
import org.sluice.internal.problem.MethodId;
import org.sluice.internal.process.Features;

/** Why a study of the fluid's equations was refused. */
public sealed interface DynamicsFault extends Fault, Fault.Refusal {
  enum Study {
    STRUCTURE,
    JACOBIAN,
    EQUATIONS,
    PHASE,
    BIFURCATION,
    BOUNDS;

    /** The equations that a study is to be of: the fluid's, unless the moments' are asked for. */
    public MethodId method(List<MethodId> asked) {
      for (MethodId method : asked) {
        boolean ofMoments = this != BOUNDS && this != JACOBIAN && asked.size() == 1;
        if (method != MethodId.FLUID && !(method == MethodId.MOMENTS && ofMoments)) {
          throw new Failure(new WrongMethod(this, method));
        }
      }
      return asked.isEmpty() ? MethodId.FLUID : asked.get(0);
    }
  }

  /**
   * All that stands in the way of a study.
   *
   * @param sampled the sampled variables, if it takes none
   * @param clients those whose equations cannot be written
   * @param size how many queues and variables the model has, which may be within the {@code most}
   */
  record Unsupported(
      Study study,
      List<Features.Use> uses,
      List<String> sampled,
      List<String> clients,
      int size,
      int most)
      implements DynamicsFault {

    /** Throws unless nothing does. */
    public static void require(Study study, Compiled compiled, List<Features.Use> uses, int most) {
      require(study, compiled, uses, List.of(), most);
    }

    public static void require(
        Study study, Compiled compiled, List<Features.Use> uses, List<String> clients, int most) {
      Model model = compiled.model();
      List<String> sampled =
          model.variables().stream()
              .filter(variable -> study == Study.BOUNDS && variable.sampled())
              .map(Variable::name)
              .toList();
      if (!uses.isEmpty() || !sampled.isEmpty() || !clients.isEmpty() || model.nodes() > most) {
        throw new Failure(
            new Unsupported(
                study, uses.stream().distinct().toList(), sampled, clients, model.nodes(), most));
      }
    }
  }

  record WrongMethod(Study study, MethodId method) implements DynamicsFault {}

  /** A counter, or a variable that nothing reads, has no equilibrium of its own. */
  record NoAxis(String name) implements DynamicsFault {}

  record OutsideRange(String name, double value) implements DynamicsFault {}

  /** More in this queue may move a rate either way, by a distribution that has no formula. */
  record UnknownSign(String queue) implements DynamicsFault {}

  /** A rule jumps, or reads more than lengths and variables. */
  record UnboundedRule(String place) implements DynamicsFault {}

  /** A parameter changes more than rates, probabilities and initial values. */
  record ShapesADistribution(String parameter) implements DynamicsFault {}

  /** A queue's busy servers shape its distribution, which in turn gives them. */
  record Implicit(String queue) implements DynamicsFault {}

  record WholeParameter(String parameter) implements DynamicsFault {}

  enum Request implements DynamicsFault {
    TWO_AXES,
    NO_PYTHON_OF_MOMENTS,
    NO_RANGES,
    TOO_MANY_RANGES,
    STARTS_STEADY,
    NO_EQUILIBRIUM,
    TOO_FEW_SCENARIOS,
    TOO_MANY_SCENARIOS,
    UNITS_DIFFER
  }
}
