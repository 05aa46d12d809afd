package org.sluice.internal.report.data;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Map.entry;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Finds the results in a folder that has Sluice's summary.json and no record. */
final class Unrecorded {
  /** A user's own file may well have one of these names, so its head must hold Sluice's words. */
  private static final Map<String, String> HEADS =
      Map.ofEntries(
          entry("intervals.csv", "method,queue,"),
          entry("staffing.csv", "start,end,servers,"),
          entry("journeys.csv", "time,method,journey,"),
          entry("clients.csv", "time,method,client,"),
          entry("variables.csv", "time,method,variable,"),
          entry("trajectory.csv", "time,method,queue,"),
          entry("sweep.csv", ",queue,peak,peak_time,"),
          entry("equations.txt", ": the fluid equations."),
          entry("equations.tex", "{geometry}\n\\usepackage{amsmath}\n\\allowdisplaybreaks\n"),
          entry("equations.py", "# The fluid equations of "),
          entry("model.yaml", "\nname: Trained G-network\n"),
          entry("report.html", "content=\"default-src 'none'; style-src 'unsafe-inline'"));

  /** These have no such words, but were written beside a file that is easier to tell. */
  private static final Map<String, String> TWINS =
      Map.of(
          "intervals.xlsx", "intervals.csv",
          "staffing.xlsx", "staffing.csv",
          "predictions.csv", "predictions.svg");

  private Unrecorded() {}

  static List<Ledger.Entry> results(Path folder) throws IOException {
    List<Ledger.Entry> entries = new ArrayList<>();
    if (isSummary(folder.resolve(Product.SUMMARY))) {
      for (Product product : Product.values()) {
        for (String name : product.names()) {
          if (isResult(folder, name)) {
            entries.add(
                new Ledger.Entry(Ledger.digest(folder.resolve(name)), product.word(), name));
          }
        }
      }
    }
    return entries;
  }

  /** Every command's summary is an object whose last field is a list of warnings. */
  private static boolean isSummary(Path file) throws IOException {
    if (!Files.isRegularFile(file)) {
      return false;
    }
    try (JsonParser in = new JsonFactory().createParser(file.toFile())) {
      boolean warnings = false;
      in.nextToken();
      for (String name = in.nextFieldName(); name != null; name = in.nextFieldName()) {
        warnings = in.nextToken() == JsonToken.START_ARRAY && name.equals("warnings");
        in.skipChildren();
      }
      return warnings && in.currentLocation().getLineNr() == 1;
    } catch (JsonProcessingException notJson) {
      return false;
    }
  }

  private static boolean isResult(Path folder, String name) throws IOException {
    if (!Files.isRegularFile(folder.resolve(name), LinkOption.NOFOLLOW_LINKS)) {
      return false;
    }
    if (TWINS.containsKey(name)) {
      return isResult(folder, TWINS.get(name));
    }
    try (InputStream in = Files.newInputStream(folder.resolve(name))) {
      return new String(in.readNBytes(1024), ISO_8859_1).contains(HEADS.getOrDefault(name, ""));
    }
  }
}
