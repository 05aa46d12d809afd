package org.sluice;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.sluice.error.InputException;
import org.sluice.internal.model.Model;
import org.sluice.internal.report.Report;
import org.sluice.internal.report.data.Claim;
import org.sluice.internal.report.data.Output;
import org.sluice.internal.report.data.Product;
import org.sluice.internal.util.Words;

/** An immutable answer, in the forms that the command line gives. */
public abstract class Result {
  final Claim claim;
  private final Report report;

  Result(Claim claim, Report report) {
    this.claim = claim;
    this.report = report;
  }

  /** Returns the text that the command line prints. Its wording may change. */
  public final String summary() {
    return report.summary();
  }

  /** Returns what the reader should know besides: approximations, omissions and limits. */
  public final List<String> warnings() {
    return report.notes().warnings();
  }

  /** Returns the JSON document. */
  public final String json() {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    writeJson(bytes);
    return bytes.toString(UTF_8);
  }

  /** Streams the JSON document in UTF-8, and leaves the stream open. */
  public final void writeJson(OutputStream stream) {
    report.document(stream);
  }

  /**
   * Writes what {@code --out} does, all or nothing, and returns lines that say what was written.
   *
   * @throws InputException if it would replace a file that this result was computed from or,
   *     without {@link Options#overwrite}, one that Sluice did not write or that has been edited
   */
  public final List<String> write(Path folder) {
    return Output.write(
        folder,
        claim,
        out -> {
          out.add(Product.SUMMARY, report::document);
          report.files(out);
        });
  }

  @Override
  public final String toString() {
    return summary();
  }

  static OptionalDouble optional(double value) {
    return Double.isNaN(value) ? OptionalDouble.empty() : OptionalDouble.of(value);
  }

  static int indexOf(String name, List<String> names, String what) {
    int index = names.indexOf(name);
    if (index < 0) {
      throw new InputException(
          "this result has no %s %s; %s"
              .formatted(what, Words.quote(name), Words.suggest(name, names)));
    }
    return index;
  }

  static <T> int indexOf(String name, Collection<T> items, Function<T, String> word, String what) {
    return indexOf(name, items.stream().map(word).toList(), what);
  }

  /** The item of this name; {@code what} is the kind of item, for the message if there is none. */
  static <T> T named(String name, Collection<T> items, Function<T, String> word, String what) {
    return List.copyOf(items).get(indexOf(name, items, word, what));
  }

  /** The index of a queue or a variable. */
  static int node(Model model, String name) {
    return indexOf(name, model.names(IntStream.range(0, model.nodes()).toArray()), "queue");
  }
}
