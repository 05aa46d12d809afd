package org.sluice.internal.report.data;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.StringWriter;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.junit.jupiter.api.Test;

class SheetTest {
  private static String csv(Sheet<?> sheet) throws IOException {
    StringWriter out = new StringWriter();
    sheet.csv(out);
    return out.toString();
  }

  private static List<CSVRecord> parsed(String csv) throws IOException {
    return CSVParser.parse(csv, CSVFormat.RFC4180).getRecords();
  }

  @Test
  void oneDescriptionGivesCsvAndJson() throws IOException {
    Sheet<Integer> sheet =
        new Sheet<>(() -> Stream.of(1, 2))
            .column("n", n -> n)
            .column("half", n -> n == 1 ? 0.5 : Double.NaN)
            .column("a,b", n -> "x" + n);
    assertThat(csv(sheet)).isEqualTo("n,half,\"a,b\"\n1,0.5,x1\n2,null,x2\n");
    ByteArrayOutputStream json = new ByteArrayOutputStream();
    Json.write(json, sheet::json);
    assertThat(json.toString(UTF_8))
        .isEqualTo("{\"n\":[1,2],\"half\":[0.5,null],\"a,b\":[\"x1\",\"x2\"]}\n");
  }

  @Test
  void numbersReadBackExactly() throws IOException {
    List<Double> numbers =
        new SplittableRandom(1)
            .doubles(2000, -30, 30)
            .map(x -> x * Math.pow(10, x))
            .boxed()
            .toList();
    assertThat(
            parsed(csv(new Sheet<>(numbers::stream).column("x", x -> x))).stream()
                .skip(1)
                .map(row -> Double.valueOf(row.get(0))))
        .containsExactlyElementsOf(numbers);
  }

  @Test
  void textReadsBackExactly() throws IOException {
    List<String> texts =
        List.of("a,b", "say \"so\"", "two\nlines", " padded, ", "é;ü", "a-b", "end\n");
    assertThat(
            parsed(csv(new Sheet<>(texts::stream).column("x", x -> x))).stream()
                .skip(1)
                .map(row -> row.get(0)))
        .containsExactlyElementsOf(texts);
  }

  @Test
  void noTextIsAFormulaOrDrivesATerminal() {
    assertThat(Stream.of("=1+1", " +a", "-a", "@a", "\tb", "a;=1", "a\u001b[0m").map(Cells::text))
        .containsExactly("'=1+1", "' +a", "'-a", "'@a", "\"'\tb\"", "\"a;=1\"", "a [0m");
  }
}
