package org.sluice.internal.format;

import java.util.List;
import java.util.Map;
import org.sluice.error.InputException;
import org.sluice.internal.expression.Parser;
import org.sluice.internal.format.table.Csv;
import org.sluice.internal.format.table.Hints;
import org.sluice.internal.format.text.TextFile;
import org.sluice.internal.model.Model;
import org.sluice.internal.util.Words;

/**
 * What one file has measured.
 *
 * @param settings the parameters that have a column of their own, which holds one value
 */
public record Observations(
    String file,
    List<Column> columns,
    List<Cell> cells,
    Map<String, Double> settings,
    List<String> warnings) {
  /**
   * One measured series.
   *
   * @param observes an expression of the model's series
   * @param dimension what the units in the file say that it is
   * @param factor from the unit of the heading to the model's
   */
  public record Column(
      String heading, String observes, Parser.Dimension dimension, double factor) {}

  /** A value in the model's units, at one time or as the average from one time to another. */
  public record Cell(double from, double to, int column, double value) {
    public double middle() {
      return (from + to) / 2;
    }
  }

  /**
   * How to read a file.
   *
   * @param columns what each heading observes; if empty, the headings say that themselves
   * @param averaged whether each row is the average until the next
   */
  public record Layout(Map<String, String> columns, boolean averaged) {
    public static final Layout PLAIN = new Layout(Map.of(), false);
  }

  public static Observations read(TextFile file, Model model, Hints hints, Layout layout) {
    return new ObservationReader(file, model, hints, layout).read();
  }

  /** Refuses a heading of the layout that none of the files has. */
  public static void requireAll(List<Observations> files, Layout layout) {
    List<Column> found = files.stream().flatMap(own -> own.columns.stream()).toList();
    layout.columns.forEach(
        (heading, observes) -> {
          if (found.stream()
              .noneMatch(
                  own ->
                      own.observes.equals(observes)
                          && Csv.key(own.heading).startsWith(Csv.key(heading.strip())))) {
            throw new InputException(
                Words.fill(
                    "%s has no column '%s'",
                    files.size() > 1 ? "the data" : files.get(0).file, heading));
          }
        });
  }
}
