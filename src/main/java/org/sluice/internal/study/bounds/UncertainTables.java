package org.sluice.internal.study.bounds;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.sluice.internal.expression.Algebra;
import org.sluice.internal.expression.Expression;
import org.sluice.internal.expression.Operation;
import org.sluice.internal.model.Model;
import org.sluice.internal.model.Schedule;
import org.sluice.internal.model.Timeline;
import org.sluice.internal.outcome.Failure;
import org.sluice.internal.structure.DynamicsFault;
import org.sluice.internal.study.ParametricModel;
import org.sluice.internal.study.symbolic.DriftTerms;
import org.sluice.internal.study.symbolic.Symbol;

/**
 * Tables of steps whose values depend on the ranged parameters, such as a scaled forecast. Each is
 * written as a blend of the tables at the corners of the ranges, which is exact if its values are
 * affine in each parameter. That is tested inside the ranges, and anything else is refused.
 */
final class UncertainTables {
  private static final double ROUNDING = 1e-9;

  /** Those that the formulas read, by the number of their symbol. */
  final List<Schedule> tables;

  private final List<Expression> blends = new ArrayList<>();

  UncertainTables(
      List<Schedule> own, ParametricModel inside, List<String> ranged, Box box, double until) {
    tables = new ArrayList<>(own);
    List<List<Schedule>> atCorners =
        IntStream.range(0, own.isEmpty() ? 0 : box.corners())
            .mapToObj(corner -> at(inside, ranged, box.corner(corner)))
            .toList();
    Model model = inside.compile().model();
    for (int k = 0; k < own.size(); k++) {
      int table = k;
      double[] bounds = Timeline.bounds(List.of(own.get(k)), until);
      double[] values = values(own.get(k), bounds);
      String blamed =
          ranged.stream()
              .filter(
                  name ->
                      DoubleStream.of(
                              box.low()[ranged.indexOf(name)],
                              box.centre()[ranged.indexOf(name)],
                              box.high()[ranged.indexOf(name)])
                          .anyMatch(
                              value -> {
                                List<Schedule> moved =
                                    at(inside, List.of(name), new double[] {value});
                                return moved.size() == own.size()
                                    && !same(moved.get(table), bounds, values, until);
                              }))
              .findFirst()
              .orElse(null);
      if (blamed == null) {
        blends.add(Symbol.of(Symbol.Kind.TABLE, k));
        continue;
      }
      Expression blend = Algebra.ZERO;
      double[] rest = values.clone();
      for (int corner = 0; corner < box.corners(); corner++) {
        if (atCorners.get(corner).size() != own.size()
            || !Arrays.equals(
                bounds, Timeline.bounds(List.of(atCorners.get(corner).get(k)), until))) {
          throw new Failure(new DynamicsFault.ShapesADistribution(blamed));
        }
        tables.add(atCorners.get(corner).get(k));
        Expression term = Symbol.of(Symbol.Kind.TABLE, tables.size() - 1);
        double weight = 1;
        for (int side = 0; side < ranged.size(); side++) {
          double near = box.corner(corner)[side];
          double far = box.corner(corner ^ (1 << side))[side];
          weight *= (ParametricModel.value(model, ranged.get(side)) - far) / (near - far);
          term =
              Algebra.times(
                  term,
                  Algebra.call(
                      Operation.DIVIDE,
                      Algebra.minus(Symbol.of(Symbol.Kind.PARAMETER, side), Algebra.of(far)),
                      Algebra.of(near - far)));
        }
        blend = Algebra.plus(blend, term);
        double[] there = values(atCorners.get(corner).get(k), bounds);
        for (int step = 0; step < rest.length; step++) {
          rest[step] -= weight * there[step];
        }
      }
      if (IntStream.range(0, rest.length)
          .anyMatch(step -> !(Math.abs(rest[step]) <= ROUNDING * Math.abs(values[step])))) {
        throw new Failure(new DynamicsFault.ShapesADistribution(blamed));
      }
      blends.add(blend);
    }
  }

  /** What stands for a table, in the ranged parameters. */
  Expression blend(int table) {
    return blends.get(table);
  }

  private static List<Schedule> at(ParametricModel inside, List<String> names, double[] values) {
    DriftTerms terms =
        new DriftTerms(
            inside.with(BoundsSearch.settings(names, values)).compile(), gauge -> Algebra.ZERO);
    terms.rows();
    return terms.tables();
  }

  private static boolean same(Schedule table, double[] bounds, double[] values, double until) {
    return Arrays.equals(bounds, Timeline.bounds(List.of(table), until))
        && Arrays.equals(values, values(table, bounds));
  }

  private static double[] values(Schedule table, double[] bounds) {
    return IntStream.range(1, bounds.length)
        .mapToDouble(k -> table.at((bounds[k - 1] + bounds[k]) / 2))
        .toArray();
  }
}
