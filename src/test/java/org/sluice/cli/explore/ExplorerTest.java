package org.sluice.cli.explore;

import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.sluice.Fixtures;
import org.sluice.error.InputException;

/** The server, through a socket, since an HTTP client will not send every header. */
class ExplorerTest {
  private static final String MODEL =
      """
      parameters: {load: 2, staff: 3, share: 0.8, twice: 2 * load} # 😀 kept
      until: 300
      queues:
        a: {arrivals: load, service: 1, servers: staff, next: {b: share}}
        b: {service: twice}
      """;

  private record Answer(int status, String head, String body) {
    Object at(String path) {
      assertThat(status).as(body).isEqualTo(200);
      return Fixtures.at(Fixtures.json(body), path);
    }
  }

  @TempDir Path top;
  private Path file;
  private Explorer explorer;
  private URI home;

  @BeforeEach
  void start() throws IOException {
    file = Fixtures.write(Files.createDirectory(top.resolve("models")), "m.yaml", MODEL);
    explorer = Explorer.start(file, 0);
    home = URI.create(explorer.address());
  }

  @AfterEach
  void stop() {
    explorer.close();
  }

  private Answer send(String line, String headers, byte[] body) throws IOException {
    try (Socket socket = new Socket(InetAddress.getByName(home.getHost()), home.getPort())) {
      socket
          .getOutputStream()
          .write(
              "%s HTTP/1.0\r\n%s\r\nContent-Length: %d\r\n\r\n"
                  .formatted(line, headers, body.length)
                  .getBytes(UTF_8));
      socket.getOutputStream().write(body);
      List<String> parts =
          List.of(new String(socket.getInputStream().readAllBytes(), UTF_8).split("\r\n\r\n", 2));
      return new Answer(
          Integer.parseInt(parts.get(0).substring(9, 12)), parts.get(0), parts.get(1));
    }
  }

  private String host() {
    return "Host: " + home.getAuthority();
  }

  private Answer get(String path, String headers) throws IOException {
    return send("GET " + path, headers, new byte[0]);
  }

  private Answer ask(String route, Map<String, ?> fields) throws IOException {
    Map<String, Object> question = new HashMap<>(Map.of("text", MODEL));
    question.putAll(fields);
    return send("POST " + home.getPath() + route, host(), Reply.of(question).body());
  }

  @Test
  void onlyItsOwnPageWithTheSecretIsAnswered() throws IOException {
    assertThat(home.getHost()).isEqualTo("127.0.0.1");
    assertThat(get(home.getPath(), host()).head()).contains("200", "default-src 'none'");
    assertThat(get(home.getPath() + "uPlot.iife.min.js", host()).status()).isEqualTo(200);
    assertThat(get(home.getPath(), host() + "\r\nOrigin: http://" + home.getAuthority()).status())
        .isEqualTo(200);
    for (Answer refused :
        List.of(
            get("/", host()),
            get("/" + "0".repeat(32) + "/", host()),
            get(home.getPath(), "Host: other.invalid:" + home.getPort()),
            get(home.getPath(), "Accept: */*"),
            get(home.getPath(), host() + "\r\nOrigin: null"),
            get(home.getPath(), host() + "\r\nOrigin: http://127.0.0.1:1"))) {
      assertThat(refused.status()).isEqualTo(403);
      assertThat(refused.head() + refused.body()).doesNotContain(home.getPath());
    }
    for (String route : List.of("../model.schema.json", "%2e%2e/Run.class", "m.yaml", "none.js")) {
      assertThat(get(home.getPath() + route, host()).status()).as(route).isEqualTo(404);
    }
    assertThat(send("PUT " + home.getPath(), host(), new byte[0]).status()).isEqualTo(405);
  }

  @Test
  void theInvitationWorksOnce() throws IOException {
    String path = URI.create(explorer.invitation()).getPath();
    assertThat(get(path, host()).head()).contains("303", "Location: " + home.getPath());
    assertThat(get(path, host()).status()).isEqualTo(403);
  }

  @Test
  void aSliderCoversWhatTheModelAccepts() throws IOException {
    Answer answer =
        ask("sliders", Map.of("text", MODEL + "ranges: {load: [1, 2.5], twice: [4, 4]}\n"));
    assertThat(answer.at("sliders.3.written")).isEqualTo("2 * load");
    assertThat((List<?>) answer.at("sliders"))
        .map(
            slider ->
                List.of("name", "low", "high", "step").stream()
                    .map(key -> Fixtures.at(slider, key))
                    .toList())
        .containsExactly(
            List.of("load", 1.0, 2.5, 0.01),
            List.of("staff", 0.0, 6.0, 1.0),
            List.of("share", 0.0, 1.0, 0.01),
            List.of("twice", 4.0, 4.0, 1e-8));
  }

  @Test
  void bothAnswersReachErlangsFormula() throws IOException {
    Map<String, ?> values = Map.of("values", Map.of("load", 1, "staff", 2), "until", "40");
    for (String route : List.of("quick", "checked")) {
      Answer answer = ask(route, values);
      // M/M/2 at half load holds 4/3.
      assertThat((Double) answer.at("queues.0.panels.0.layers.1.y.200"))
          .isCloseTo(4.0 / 3, within(1e-3));
      assertThat(answer.at("parameters.twice")).isEqualTo(2.0);
      assertThat(answer.at("checked")).isEqualTo(route.equals("checked"));
    }
  }

  /** Puts a value in its slot, as the page does. */
  private String filled(String text, String flag, String value) throws IOException {
    Map<?, ?> slots = (Map<?, ?>) ask("sliders", Map.of("text", text)).at("slots");
    if (!(slots.get(flag) instanceof Map<?, ?> slot)) {
      return "no slot";
    }
    int from = ((Number) Fixtures.at(slot, "from")).intValue();
    int to = from + ((Number) Fixtures.at(slot, "length")).intValue();
    return text.substring(0, from)
        + slot.get("before")
        + value
        + slot.get("after")
        + text.substring(to);
  }

  @Test
  void thePageIsToldWhereItsValuesGoInTheModel() throws IOException {
    String text = "# 😀\n" + MODEL;
    assertThat(filled(text, "--set twice=", "7")).isEqualTo(text.replace("2 * load", "7"));
    assertThat(filled(text, "--until ", "9")).isEqualTo(text.replace("300", "9"));
    assertThat(filled("  queues: {a: {}}", "--until ", "9"))
        .isEqualTo("  until: 9\n  queues: {a: {}}");
    assertThat(filled("{\"queues\": {\"a\": {}}}", "--until ", "9"))
        .isEqualTo("{\"until\": 9, \"queues\": {\"a\": {}}}");
    String tied = MODEL.replace("load: 2", "load: &two 2").replace("service: 1", "service: *two");
    assertThat(filled(tied, "--set load=", "1")).isEqualTo("no slot");
  }

  @Test
  void aModelComesBackToItsPortUnlessThatIsTaken() {
    explorer.close();
    explorer = Explorer.start(file.resolveSibling("../models/m.yaml"), 0);
    assertThat(URI.create(explorer.address()).getPort()).isEqualTo(home.getPort());
    try (Explorer second = Explorer.start(file, 0)) {
      assertThat(URI.create(second.address()).getPort()).isNotEqualTo(home.getPort());
    }
  }

  @Test
  void aRefusalReachesTheSenderOfAHugeBody() throws IOException {
    byte[] body = new byte[10 * Limits.REQUEST_BYTES];
    Answer answer = send("POST " + home.getPath() + "quick", host(), body);
    assertThat(answer.status()).isEqualTo(413);
    assertThat(answer.body()).contains("4 MB");
    assertThat(send("POST /quick", host(), body).status()).isEqualTo(403);
  }

  @Test
  void aDownloadNamesNoFileAndChangesNone() throws IOException {
    assertThat(ask("download", Map.of("file", "../m.yaml")).status()).isEqualTo(404);
    assertThat(file).usingCharset(UTF_8).hasContent(MODEL);
  }

  @Test
  void dataIsReadOnlyFromUnderTheModelsFolderAndIsFollowed() throws IOException {
    String trace = "time,rate\n0,1\n1,2\n";
    Path outside = Fixtures.write(top, "t.csv", trace);
    Path inside =
        Fixtures.write(Files.createDirectory(file.resolveSibling("data")), "t.csv", trace);
    Files.createSymbolicLink(file.resolveSibling("link.csv"), outside);
    String model = "until: 2\nqueues:\n  a: {service: 9, arrivals: {file: '%s', holds: rates}}\n";
    for (String name :
        List.of("../t.csv", "..\\t.csv", "../none.csv", outside.toString(), "link.csv")) {
      assertThat(ask("quick", Map.of("text", model.formatted(name))).body())
          .startsWith("m.yaml:3:")
          .contains("only files under the model's folder");
    }
    Map<String, String> good = Map.of("text", model.formatted("data/t.csv"));
    assertThat(ask("quick", good).at("arrows.0.flow.0")).isEqualTo(1.0);
    String stamp = get(home.getPath() + "stamp", host()).body();
    assertThat(ask("quick", good).at("arrows.0.flow.0")).isEqualTo(1.0);
    Files.writeString(inside, trace.replace("0,1", "0,1.5"));
    assertThat(get(home.getPath() + "stamp", host()).body()).isNotEqualTo(stamp);
    assertThat(ask("quick", good).at("arrows.0.flow.0")).isEqualTo(1.5);
    assertThat(ask("quick", Map.of("example", "day", "text", good.get("text"))).body())
        .contains("only its own files");
  }

  @Test
  void aBrokenFileOpensInAnyEncodingAndItsErrorHasALine() throws IOException {
    String broken = MODEL.replace("service: 1", "servise: 1");
    Files.writeString(file, "\uFEFF" + broken.replace("\n", "\r\n"), UTF_16LE);
    assertThat(ask("open", Map.of()).at("text")).isEqualTo(broken);
    assertThat(ask("sliders", Map.of("text", broken)).body()).contains("m.yaml:4:", "servise");
  }

  private static String many(int count, String pattern) {
    return IntStream.range(0, count)
        .mapToObj(pattern::formatted)
        .collect(Collectors.joining(", ", "{", "}"));
  }

  @Test
  void eachLimitIsNamed() throws IOException {
    Map<String, Map<String, ?>> past =
        Map.of(
            "1 MB", Map.of("text", "#".repeat(Limits.MODEL_BYTES + 1)),
            "4 MB", Map.of("text", "#".repeat(Limits.REQUEST_BYTES)),
            "500 queues", Map.of("text", "queues: " + many(501, "q%d: {service: 1}")),
            "200 parameters",
                Map.of("text", "queues: {a: {service: 1}}\nparameters: " + many(201, "p%d: 1")),
            "250,000", Map.of("points", 125_001));
    for (Map.Entry<String, Map<String, ?>> limit : past.entrySet()) {
      Answer answer = ask("quick", limit.getValue());
      assertThat(answer.status()).isEqualTo(413);
      assertThat(answer.body()).contains(limit.getKey());
    }
    for (String body :
        List.of("", "[]", "{\"values\":{\"a\":\"b\"}}", "{\"values\":{\"a\":", "{\"turn\":1.5}")) {
      assertThat(send("POST " + home.getPath() + "quick", host(), body.getBytes(UTF_8)).status())
          .as(body)
          .isEqualTo(400);
    }
  }

  @Test
  void aTakenPortAndAMissingFileAreBadInput() {
    assertThatThrownBy(() -> Explorer.start(file, home.getPort()))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("cannot listen");
    assertThatThrownBy(() -> Explorer.start(top.resolve("none.yaml"), 0))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("no such file");
  }
}
