package org.sluice.internal.study.dynamics;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import org.sluice.internal.equations.Compiled;
import org.sluice.internal.longrun.Depth;
import org.sluice.internal.longrun.LongRunState;
import org.sluice.internal.methods.Solver;
import org.sluice.internal.methods.fluid.VectorField;
import org.sluice.internal.model.Feature;
import org.sluice.internal.model.Model;
import org.sluice.internal.outcome.Failure;
import org.sluice.internal.plan.Request;
import org.sluice.internal.plan.Solvers;
import org.sluice.internal.problem.MethodId;
import org.sluice.internal.problem.Problem;
import org.sluice.internal.problem.Settings;
import org.sluice.internal.process.Features;
import org.sluice.internal.steady.LoyalFormulas;
import org.sluice.internal.structure.DynamicsFault;
import org.sluice.internal.structure.Linearisation;
import org.sluice.internal.structure.Spectrum;
import org.sluice.internal.study.ParametricModel;
import org.sluice.internal.study.StudyFault;

/**
 * Makes a {@link Diagram} in the best way that the equations allow. Equilibria are solved for
 * wherever the fluid is a {@link VectorField}, and cycles wherever it is smooth besides. Long runs
 * find the rest.
 */
public final class Bifurcations {
  private static final int SEEDS = 4;
  private static final int FORMULA_POINTS = 3 * OutcomeScan.INTERVALS + 1;

  private Bifurcations() {}

  /** The method of a study of dynamics, unless it is refused for this model. */
  static MethodId method(Compiled compiled, Request request, DynamicsFault.Study study) {
    MethodId method = study.method(request.methods());
    Solver solver = Solvers.of(method);
    List<Features.Use> refused = new ArrayList<>(solver.support().refusals(compiled.features()));
    solver.refusal(compiled).ifPresent(refused::add);
    DynamicsFault.Unsupported.require(study, compiled, refused, Balance.MAX_NODES);
    return method;
  }

  public static Diagram of(
      ParametricModel parametric,
      Compiled compiled,
      Request request,
      String parameter,
      double low,
      double high) {
    Model model = compiled.model();
    ParametricModel.value(model, parameter);
    if (!(low < high && Double.isFinite(high - low))) {
      throw new Failure(new StudyFault.EmptyRange(parameter));
    }
    if (parametric.whole(parameter, low)) {
      throw new Failure(new DynamicsFault.WholeParameter(parameter));
    }
    Compiled middle = parametric.compile(parameter, (low + high) / 2);
    MethodId method = method(middle, request, DynamicsFault.Study.BIFURCATION);
    double end = LongRunState.endOf(compiled, request.until());
    DoubleFunction<Compiled> frozen = value -> parametric.compile(parameter, value).frozenAt(end);
    List<String> names = model.names(IntStream.range(0, model.nodes()).toArray());
    int[] asked =
        request.queues().stream()
            .distinct()
            .mapToInt(name -> Linearisation.node(names, name))
            .toArray();
    int[] shown =
        asked.length > 0
            ? asked
            : IntStream.range(0, model.nodes())
                .filter(node -> VectorField.rests(middle, node))
                .toArray();

    List<List<Diagram.At<FixedPoint>>> branches;
    List<List<Diagram.At<Cycle>>> cycles;
    List<List<Diagram.At<Attractor>>> outcomes = List.of();
    List<Diagram.Point> points = new ArrayList<>();
    boolean complete;
    Settings settings = request.settings();
    if (method == MethodId.FLUID && VectorField.takes(middle)) {
      BranchTracer equilibria =
          new BranchTracer(value -> new VectorField(frozen.apply(value)), low, high);
      settings.progress().accept(0.3);
      branches = equilibria.branches();
      points.addAll(equilibria.points());
      VectorField field = equilibria.field(0.5);
      if (!field.sampled()
          && !(field.delayed() && field.jumps())
          && new Unfolded(field).size <= CycleTracer.MAX_SIZE) {
        CycleTracer tracer = new CycleTracer(equilibria);
        for (int seed = 0;
            seed <= SEEDS && (field.delayed() || equilibria.balance.free.length > 1);
            seed++) {
          double fraction = (double) seed / SEEDS;
          for (Attractor found :
              Attractor.search(frozen.apply(equilibria.value(fraction)), method, Depth.RUN)
                  .found()) {
            Optional.ofNullable(found.orbit())
                .filter(own -> found.endless().isEmpty())
                .ifPresent(orbit -> tracer.from(orbit, fraction));
          }
        }
        cycles = tracer.branches;
        points.addAll(tracer.points);
        complete = equilibria.complete && tracer.complete;
      } else {
        boolean swings =
            field.delayed() || points.stream().anyMatch(point -> point.kind() == Diagram.Kind.HOPF);
        OutcomeScan scan = swings ? new OutcomeScan(frozen, method, low, high, settings) : null;
        cycles = scan == null ? List.of() : cycles(scan);
        complete = equilibria.complete && (scan == null || scan.complete());
      }
    } else {
      OutcomeScan scan = new OutcomeScan(frozen, method, low, high, settings);
      branches =
          scan.branches(
              own -> own.orbit() == null && own.endless().isEmpty(),
              own -> new FixedPoint(own.mean(), Spectrum.NONE));
      cycles = cycles(scan);
      outcomes = scan.branches();
      points.addAll(scan.points(model.nodes()));
      complete = scan.complete();
    }
    points.sort(Comparator.comparingDouble(Diagram.Point::value));
    List<Diagram.Formula> formulas =
        middle.uses(Feature.DEADLINE) ? formulas(frozen, low, high, shown) : List.of();
    return new Diagram(
        model, method, parameter, low, high, shown, branches, cycles, outcomes, points, formulas,
        complete);
  }

  private static List<List<Diagram.At<Cycle>>> cycles(OutcomeScan scan) {
    return scan.branches(own -> own.orbit() != null, own -> requireNonNull(own.orbit()).cycle());
  }

  private static List<Diagram.Formula> formulas(
      DoubleFunction<Compiled> frozen, double low, double high, int[] shown) {
    Map<Integer, List<Diagram.At<LoyalFormulas.ClosedForm>>> found = new TreeMap<>();
    for (double along : Problem.grid(high - low, FORMULA_POINTS)) {
      double value = Math.min(high, low + along);
      Compiled network = frozen.apply(value);
      IntStream.of(shown)
          .filter(node -> node < network.model().size())
          .forEach(
              i ->
                  LoyalFormulas.cycle(network, i)
                      .ifPresent(
                          form ->
                              found
                                  .computeIfAbsent(i, key -> new ArrayList<>())
                                  .add(new Diagram.At<>(value, form))));
    }
    return found.entrySet().stream()
        .map(own -> new Diagram.Formula(own.getKey(), own.getValue()))
        .toList();
  }
}
