package org.sluice.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.sluice.Examples;
import org.sluice.Fixtures;

class CommandLineTest {
  private static final String CHAIN = "models/inhibition-chain.yaml";

  @TempDir Path folder;

  private List<String> files(Path of) throws IOException {
    try (Stream<Path> all = Files.list(of)) {
      return all.map(path -> path.getFileName().toString()).toList();
    }
  }

  @Test
  void theMainJobLeadsWithTheTruePeakAndWritesEveryFile() throws IOException {
    Cli call = Cli.run("run", CHAIN, "--out", folder);
    assertThat(call.out())
        .contains(
            "q1 peaks at 6.",
            "Error: the mean lengths are within",
            "The fluid answer is off by 39%",
            "8.41",
            "q5 -> q1");
    assertThat(files(folder))
        .containsExactlyInAnyOrder(
            ".sluice-files",
            "trajectory.csv",
            "summary.json",
            "trajectory.png",
            "trajectory.svg",
            "report.html");
    Object summary = Fixtures.json(Files.readString(folder.resolve("summary.json")));
    assertThat(
            (Double)
                Fixtures.at(summary, "methods." + Fixtures.at(summary, "best") + ".queues.q1.peak"))
        .isCloseTo(6.06, withinPercentage(2));
    assertThat(Files.readAllLines(folder.resolve("trajectory.csv")))
        .hasSize(1 + ((Map<?, ?>) Fixtures.at(summary, "methods")).size() * 5 * 201)
        .first()
        .asString()
        .startsWith("time,method,queue,mean,");
  }

  @Test
  void namesStayTextInEveryFile() throws Exception {
    Path model =
        Fixtures.write(
            folder,
            "m.yaml",
            """
            name: "</title><script>alert(1)</script>{{data}}"
            until: 5
            parameters: {"@x": 1}
            queues:
              "<script>": {arrivals: "@x", service: 2, next: "=1+1"}
              "=1+1": {service: 3, next: "a\\"b\\\\ $x^2$ \\e[2J"}
              "a\\"b\\\\ $x^2$ \\e[2J": {service: 3}
            """);
    Cli run = Cli.run("run", model, "--method", "fluid", "--out", folder);
    assertThat(run.out()).doesNotContain("\u001b").doesNotContain("No chart");
    assertThat(Cli.run("structure", model, "--out", folder).status()).isZero();
    assertThat(Cli.run("sweep", model, "--vary", "@x=0.5,1", "--out", folder).status()).isZero();
    assertThat(Files.readString(folder.resolve("trajectory.csv")))
        .contains(",'=1+1,")
        .doesNotContain(",=1+1");
    assertThat(Files.readString(folder.resolve("sweep.csv")))
        .startsWith("'@x,queue,")
        .doesNotContain(",=1+1");
    assertThat(Files.readString(folder.resolve("structure.dot"))).contains("label=\"a\\\"b\\\\ ");
    assertThat(Files.readString(folder.resolve("report.html")).split("<script", -1))
        .as("only the page's own two scripts")
        .hasSize(3);
    DocumentBuilderFactory xml = DocumentBuilderFactory.newInstance();
    xml.setFeature("http://apache.org/xml/features/nonvalidating/load-external-dtd", false);
    for (String picture : List.of("structure.svg", "trajectory.svg")) {
      assertThat(
              xml.newDocumentBuilder()
                  .parse(folder.resolve(picture).toFile())
                  .getElementsByTagName("script")
                  .getLength())
          .isZero();
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          run nowhere.yaml                                   | no such file
          run models/siphon.yaml --method pair               | pair does not support a deadline (at 'shop'); methods that support this model: fluid, moments, marginal, simulation
          run models/triggers.yaml --method flud             | did you mean 'fluid'
          run models/inhibition-chain.yaml --method exact    | too large for exact
          run models/inhibition-chain.yaml --set lod=1       | did you mean 'load'
          run models/triggers.yaml --points 1                | points is 1
          run models/triggers.yaml --queues z                | no queue 'z'
          run models/triggers.yaml --out pom.xml             | is a file
          run models/triggers.yaml --pionts 3                | Unknown options
          steady models/triggers.yaml --solver newton        | signals that move
          sweep models/three-tier.yaml --vary load=1:2       | name=from:to:count
          threshold models/three-tier.yaml --vary load=1:2 --when web.peek>1 | did you mean 'peak'
          examples sifon                                     | did you mean 'siphon'
          """)
  void badUsageExitsWithTwoAndSaysWhy(String command, String message) {
    Cli call = Cli.run((Object[]) command.split(" ", -1));
    assertThat(call.status()).isEqualTo(2);
    assertThat(call.err()).contains(message).doesNotContain("\tat ");
    assertThat(call.out()).isEmpty();
  }

  @Test
  void aSolverThatFailsExitsWithOne() {
    Cli call =
        Cli.run("steady", Fixtures.REFERENCE.resolve("saturated.yaml"), "--solver", "newton");
    assertThat(call.status()).isEqualTo(1);
    assertThat(call.err()).contains("'front'", "--solver auto");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "run",
        "steady",
        "structure",
        "check",
        "sweep",
        "threshold",
        "sensitivity",
        "fit",
        "learn",
        "import",
        "examples",
        "schema",
        "completion"
      })
  void everyCommandHasHelpWithAnExample(String command) {
    assertThat(Cli.run(command, "--help").out()).contains("Example:", "sluice " + command);
  }

  @Test
  void completionKnowsTheCommandsAndMethods() {
    assertThat(Cli.run("completion").out()).contains("threshold", "--vary", "marginal");
  }

  @Test
  @Tag("slow")
  void everyModelIsListedAndRunsWhereItIsWritten() throws IOException {
    List<String> models =
        files(Path.of("models")).stream()
            .filter(name -> name.endsWith(".yaml"))
            .map(name -> name.replace(".yaml", ""))
            .toList();
    assertThat(Examples.list().keySet()).containsAll(models).hasSize(models.size() + 1);
    for (String name : models) {
      assertThat(Cli.run("examples", name, "--out", folder).status()).isZero();
      assertThat(
              Fixtures.at(
                  Cli.run("run", folder.resolve(name + ".yaml"), "--method", "fluid", "--json")
                      .json(),
                  "steady.basis"))
          .as(name)
          .isNotNull();
    }
  }

  @Test
  void anExampleNeverOverwritesAnEditedFile() {
    Path edited = Fixtures.write(folder, "siphon.yaml", "mine");
    assertThat(Cli.run("examples", "siphon", "--out", folder).status()).isEqualTo(2);
    assertThat(edited).hasContent("mine");
  }

  @Test
  void aFailedWriteLeavesTheOldFilesAndNoOthers() throws IOException {
    Fixtures.write(folder, "summary.json", "old");
    Files.createDirectory(folder.resolve("report.html"));
    assertThat(Cli.run("run", CHAIN, "--method", "fluid", "--out", folder).status()).isEqualTo(2);
    assertThat(files(folder)).containsExactlyInAnyOrder("summary.json", "report.html");
    assertThat(folder.resolve("summary.json")).hasContent("old");
  }

  @SuppressWarnings("unchecked")
  private static <T extends Exception> int throwUndeclared(Exception checked) throws T {
    throw (T) checked;
  }

  @Test
  void aCheckedExceptionThatScalaThrowsUndeclaredEndsInASentence() {
    Command failing =
        new Command() {
          @Override
          int execute(PrintStream out, PrintStream err) {
            return CommandLineTest.<RuntimeException>throwUndeclared(new Exception("job aborted"));
          }
        };
    ByteArrayOutputStream said = new ByteArrayOutputStream();
    PrintStream stream = new PrintStream(said, true, UTF_8);
    assertThat(Main.execute(failing, stream, stream)).isEqualTo(1);
    assertThat(said.toString(UTF_8)).contains("job aborted").hasLineCount(1);
  }
}
