package org.sluice.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sluice.Fixtures;
import org.sluice.Method;
import org.sluice.Network;
import org.sluice.Options;
import org.sluice.Run;
import org.sluice.Sweep;
import org.sluice.error.InputException;

/** What a command may replace and remove in the folder that it writes to. */
class OutputFolderTest {
  private static final String MODEL =
      "parameters: {load: 1}\nuntil: 4\nqueues: {a: {arrivals: load, service: 4, capacity: 5}}\n";
  private static final String TRACE = "time,rate\n0,1\n2,2\n";
  private static final Options FLUID = Options.defaults().methods(Method.FLUID);

  @TempDir Path top;
  private Path out;
  private Path model;

  @BeforeEach
  void prepare() throws IOException {
    out = Files.createDirectory(top.resolve("out"));
    model = Fixtures.write(top, "m.yaml", MODEL);
  }

  private Cli call(String command, Object... flags) {
    return Cli.run(
        Stream.concat(Stream.of(command, model, "--out", out), Stream.of(flags)).toArray());
  }

  private void readTrace(String path) {
    Fixtures.write(
        top,
        "m.yaml",
        MODEL.replace("arrivals: load", "arrivals: {file: " + path + ", holds: rates}"));
  }

  private static void assertDone(Cli call) {
    assertThat(call.status()).as(call.err()).isZero();
  }

  private static void assertRefused(Cli call, String... words) {
    assertThat(call.status()).isEqualTo(2);
    assertThat(call.err()).contains(words);
  }

  /** The flags that follow are wrong too, but only the work itself would find that out. */
  @ParameterizedTest
  @CsvSource({
    "report.html, run --queues none",
    "intervals.xlsx, run --every 1 --queues none",
    "summary.json, steady --queues none",
    "summary.json, check",
    "structure.dot, structure --at none=1",
    "compare.png, compare --queues none",
    "bounds.svg, bounds --range none=1:2",
    "phase.png, phase --queues none",
    "bifurcation.png, bifurcation --vary none=1:2",
    "equations.tex, equations --format latex",
    "sweep.png, sweep --vary none=1:2:3",
    "summary.json, threshold --vary none=1:2 --when a.peak>1",
    "sensitivity.svg, sensitivity --queues none",
    "staffing.csv, staff --queue none --goal wait<1",
    "fit.png, fit --data none.csv --free load",
    "predictions.csv, learn --data none.csv"
  })
  void aUsersFileIsRefusedBeforeAnyWork(String name, String line) {
    Path mine = Fixtures.write(out, name, "mine");
    List<String> words = List.of(line.split(" ", -1));
    assertRefused(call(words.get(0), words.stream().skip(1).toArray()), name, "--overwrite");
    assertThat(mine).hasContent("mine");
    assertThat(out.toFile().list()).containsExactly(name);
  }

  @Test
  void anEditedResultIsReplacedOnlyOnRequest() throws IOException {
    assertDone(call("check"));
    assertDone(call("check", "--set", "load=2"));
    Path summary = Files.writeString(out.resolve("summary.json"), " ", StandardOpenOption.APPEND);
    assertRefused(call("check"), "summary.json has been edited");
    assertThat(summary).content().endsWith(" ");
    assertDone(call("check", "--overwrite"));
    assertThat(summary).content().endsWith("}\n");
    assertDone(call("check"));
  }

  @Test
  void anInputIsNeverReplacedHoweverItIsNamed() throws IOException {
    Path trace = Fixtures.write(out, "intervals.csv", TRACE);
    Files.createSymbolicLink(top.resolve("link.csv"), trace);
    Files.createSymbolicLink(top.resolve("door"), out);
    for (String path : List.of("out/../out/intervals.csv", "link.csv", "door/intervals.csv")) {
      readTrace(path);
      assertRefused(call("run", "--every", 1, "--overwrite"), "intervals.csv is an input");
    }
    assertDone(call("run", "--method", "fluid"));
    assertThat(trace).hasContent(TRACE);

    Path data = Fixtures.write(out, "predictions.csv", "x,y\n1,2\n2,4\n");
    assertRefused(
        Cli.run("learn", "--data", data, "--inputs=x", "--outputs=y", "--out", out, "--overwrite"),
        "predictions.csv is an input");
    model = Files.move(model, top.resolve("summary.json"));
    out = top;
    assertRefused(call("check", "--overwrite"), "summary.json is an input");
  }

  @Test
  void aLinkIsReplacedAndNotWhatItPointsTo() throws IOException {
    Path mine = Fixtures.write(top, "mine", "mine");
    Files.createSymbolicLink(out.resolve("summary.json"), mine);
    assertRefused(call("check"), "summary.json");
    assertDone(call("check", "--overwrite"));
    assertThat(mine).hasContent("mine");
  }

  @Test
  void aCommandRemovesOnlyItsOwnUneditedLeftovers() {
    assertDone(call("run", "--every", 1));
    assertDone(call("equations"));
    Fixtures.write(out, "intervals.xlsx", "edited");
    Path killed = Fixtures.write(out, ".journeys.csv.999999999-1f.tmp", "");
    List<Path> kept =
        Stream.of(
                ".notes.txt.1f.tmp",
                ".sweep.png.999999999-1f.tmp",
                ".report.html." + ProcessHandle.current().pid() + "-1f.tmp")
            .map(name -> Fixtures.write(out, name, ""))
            .toList();
    assertThat(call("run", "--overwrite").out()).contains("Removed intervals.csv of");
    assertThat(out.resolve("intervals.csv")).doesNotExist();
    assertThat(killed).doesNotExist();
    assertThat(kept).allMatch(Files::exists);
    assertThat(out.resolve("intervals.xlsx")).hasContent("edited");
    assertThat(out.resolve("equations.txt")).exists();
  }

  @Test
  void aResultThatIsNowAnInputIsNotStale() {
    assertDone(call("run", "--every", 1));
    Fixtures.write(
        top,
        "m.yaml",
        MODEL.replace(
            "arrivals: load",
            "arrivals: {file: out/intervals.csv, holds: counts, time: start, value: arrivals}"));
    assertDone(call("run", "--method", "fluid"));
    assertThat(out.resolve("intervals.csv")).exists();
    assertThat(out.resolve("intervals.xlsx")).doesNotExist();
  }

  @Test
  void resultsWithoutARecordAreSluicesButTheUsersFilesBesideThemAreNot() throws IOException {
    assertDone(call("run", "--every", 1));
    Files.delete(out.resolve(".sluice-files"));
    List<Path> mine =
        Stream.of("clients.csv", "model.yaml", "staffing.xlsx", "equations.py", "predictions.csv")
            .map(name -> Fixtures.write(out, name, TRACE))
            .toList();
    assertDone(call("check"));
    assertDone(call("equations"));
    assertDone(call("run", "--set", "load=2"));
    assertThat(out.resolve("intervals.csv")).doesNotExist();
    assertThat(out.resolve("intervals.xlsx")).doesNotExist();
    assertRefused(call("staff", "--queue", "a", "--goal", "wait<1"), "staffing.xlsx");
    assertRefused(
        Cli.run("learn", "--data", mine.get(0), "--inputs=time", "--outputs=rate", "--out", out),
        "model.yaml",
        "predictions.csv");
    assertThat(mine).allSatisfy(file -> assertThat(file).hasContent(TRACE));

    Files.delete(out.resolve(".sluice-files"));
    Fixtures.write(out, "summary.json", "{\"mine\": true}");
    assertRefused(call("run"), "summary.json", "trajectory.csv");
  }

  @Test
  void examplesShareAFolder() throws IOException {
    assertDone(Cli.run("examples", "siphon", "--out", out));
    Files.delete(out.resolve(".sluice-files"));
    assertDone(Cli.run("examples", "siphon", "--out", out));
    assertDone(Cli.run("examples", "day", "--out", out));
    assertThat(out.resolve("siphon.yaml")).exists();
    Path edited = Fixtures.write(out, "siphon.yaml", "mine");
    assertRefused(Cli.run("examples", "siphon", "--out", out), "siphon.yaml has been edited");
    assertDone(Cli.run("examples", "siphon", "--out", out, "--overwrite"));
    assertThat(edited).content().contains("queues:");
  }

  @Test
  void theJavaApiKeepsTheSameRules() {
    Network network = Network.load(model);
    Run run = network.run(FLUID.out(out));
    Path mine = Fixtures.write(out, "report.html", "mine");
    assertThatThrownBy(() -> run.write(out))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("report.html");
    assertThat(out.toFile().list()).containsExactly("report.html");
    network.run(FLUID.overwrite()).write(out);
    assertThat(mine).content().contains("<html");

    Fixtures.write(out, "sweep.csv", "mine");
    List<Sweep.Row> rows = new ArrayList<>();
    assertThatThrownBy(() -> network.sweep(FLUID, "load=1,2").run(out, rows::add))
        .hasMessageContaining("sweep.csv");
    assertThat(rows).isEmpty();
  }

  /** Leaves one row, marked so that it shows whether it was kept. */
  private void interruptSweep(String revisions) throws IOException {
    Sweep sweep = Network.load(model).sweep(FLUID, "load=1,2,3");
    assertThatThrownBy(
            () ->
                sweep.run(
                    out,
                    row -> {
                      throw new IllegalStateException("interrupted");
                    }))
        .hasMessage("interrupted");
    Path partial = out.resolve("sweep.csv.partial");
    Files.writeString(partial, Files.readString(partial).replaceFirst(",a,[^,]+", ",a,777"));
    Path id = out.resolve("sweep.csv.partial.id");
    Files.writeString(id, Files.readString(id).replaceFirst("(?s)\\R.*", revisions));
  }

  @ParameterizedTest
  @CsvSource({
    "false, $0, true",
    "true, $0, true",
    "false, '', true",
    "true, '', false",
    "false, '\nmethod 0, data 1', false"
  })
  void anInterruptedSweepKeepsOnlyRowsThatWouldComeOutTheSame(
      boolean trace, String revisions, boolean kept) throws IOException {
    if (trace) {
      readTrace(Fixtures.write(top, "t.csv", TRACE).getFileName().toString());
    }
    interruptSweep(revisions);
    assertDone(call("check"));
    Object[] flags = {"--vary", "load=1,2,3", "--method", "fluid"};
    assertThat(call("sweep", flags).out()).contains(kept ? "resumed" : "computed again");
    List<String> rows = Files.readAllLines(out.resolve("sweep.csv"));
    assertThat(rows).hasSize(4);
    assertThat(rows.get(1).contains(",a,777,")).isEqualTo(kept);
    assertDone(call("sweep", flags));
    assertThat(out.toFile().list())
        .containsExactlyInAnyOrder(
            ".sluice-files", "summary.json", "sweep.csv", "sweep.png", "sweep.svg");
  }
}
