package org.sluice.internal.report.data;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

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
  /** A user's own file may well have one of these names, so it must also begin as Sluice's do. */
  private static final Map<String, String> BEGINNINGS =
      Map.of(
          "intervals.csv", "method,queue,",
          "staffing.csv", "start,end,servers,",
          "journeys.csv", "time,method,journey,",
          "clients.csv", "time,method,client,",
          "variables.csv", "time,method,variable,",
          "trajectory.csv", "time,method,queue,",
          "model.yaml", "format: 1\nname: Trained G-network\n",
          "report.html", "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n");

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

  /** A workbook was only ever written beside the same table as CSV. */
  private static boolean isResult(Path folder, String name) throws IOException {
    if (!Files.isRegularFile(folder.resolve(name), LinkOption.NOFOLLOW_LINKS)) {
      return false;
    }
    if (name.endsWith(".xlsx")) {
      return isResult(folder, name.replace(".xlsx", ".csv"));
    }
    String beginning = BEGINNINGS.getOrDefault(name, "");
    try (InputStream in = Files.newInputStream(folder.resolve(name))) {
      return new String(in.readNBytes(beginning.length()), ISO_8859_1).equals(beginning);
    }
  }
}
