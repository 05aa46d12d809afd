package org.sluice.internal.report.chart;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.sluice.Fixtures;
import org.sluice.Method;
import org.sluice.Network;
import org.sluice.Options;
import org.sluice.Result;

/** What each command's picture says, read from the text of its SVG. */
class ChartsTest {
  private static final Options FLUID = Fixtures.by(Method.FLUID);
  private static final Network CHAIN = Network.example("inhibition-chain");

  @TempDir Path folder;

  private List<String> words(Result result, String chart) throws IOException {
    result.write(folder);
    assertThat(ImageIO.read(folder.resolve(chart + ".png").toFile()).getWidth()).isEqualTo(1200);
    return Pattern.compile(">([^<>]+)</text")
        .matcher(Files.readString(folder.resolve(chart + ".svg")))
        .results()
        .map(match -> match.group(1))
        .toList();
  }

  @Test
  void aTargetHasItsRowAboveItsQueue() throws IOException {
    List<String> words = words(Network.example("help-line").run(FLUID), "trajectory");
    assertThat(words.stream().filter(word -> word.startsWith("agents: ")))
        .map(word -> word.replaceAll("[\\d.]+", "#"))
        .containsExactly(
            "agents: #% within # s",
            "agents: wait of an arrival",
            "agents: occupancy",
            "agents: peak # at #:#",
            "agents: load, by fluid",
            "agents: delay of an arrival");
    assertThat(words).contains("08:00", "20:00", "target", "abandonment").doesNotContain("loss");
  }

  @Test
  void aClientHasItsLoadItsFailuresAndItsLatency() throws IOException {
    Options brief = Fixtures.by(Method.SIMULATION).runs(2).until(5);
    assertThat(words(Network.example("storm").run(brief), "trajectory"))
        .containsSubsequence(
            "app: offered load and goodput",
            "app: requests given up",
            "app: latency of those that succeed")
        .contains("timeout", "95% confidence");
  }

  @Test
  void manyQueuesGetAnOverviewAndTheMostNotableTheirOwn() throws IOException {
    String queues =
        IntStream.rangeClosed(1, 9)
            .mapToObj(k -> "q%d: {service: 1, initial: %d}".formatted(k, k))
            .collect(Collectors.joining(", ", "{name: Nine, until: 5, queues: {", "}}"));
    assertThat(words(Network.parse(queues).run(FLUID), "trajectory"))
        .contains("Nine: the 5 most notable of 9 queues", "All 9 queues", "q9: peak 9 at t = 0")
        .noneMatch(word -> word.startsWith("q1"));
  }

  @Test
  void aLogarithmicSweepIsTickedAtPowersOfTen() throws IOException {
    assertThat(words(CHAIN.sweep(FLUID, "load=0.001:10:5:log").run(row -> {}), "sweep"))
        .containsSubsequence("0.001", "0.01", "0.1", "1", "10", "peak", "load");
  }

  /** A lone queue's drift is 1 - 4 x / (1 + x), whose derivative at x = 1/3 is -2.25. */
  @Test
  void theJacobianHasItsEntriesWrittenIn() throws IOException {
    Network lone = Network.parse("queues: {a: {arrivals: 1, service: 4}}");
    assertThat(words(lone.structure(FLUID), "jacobian")).contains("-2.25", "Eigenvalues");
  }
}
