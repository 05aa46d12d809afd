package org.sluice.cli.explore;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.io.OutputStream;
import java.net.BindException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.jspecify.annotations.Nullable;
import org.sluice.error.InputException;
import org.sluice.error.SolverException;

/** Serves the explorer's page on the loopback address. */
public final class Explorer implements AutoCloseable {
  private static final Map<String, String> HEADERS =
      Map.of(
          "Content-Security-Policy",
          "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; img-src"
              + " data:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
          "Referrer-Policy",
          "same-origin",
          "X-Content-Type-Options",
          "nosniff",
          "Cross-Origin-Resource-Policy",
          "same-origin",
          "Cache-Control",
          "no-store");

  private final HttpServer server;
  private final Answers answers;
  private final AccessControl access;
  private final Jobs jobs = new Jobs(Limits.JOBS, Limits.JOB);
  private final ExecutorService threads = Executors.newFixedThreadPool(4 * Limits.JOBS);

  private Explorer(HttpServer server, Answers answers) {
    this.server = server;
    this.answers = answers;
    access = new AccessControl(server.getAddress().getPort());
  }

  /** Starts on a model's file, or on the gallery if it is null. With port 0 it chooses one. */
  public static Explorer start(@Nullable Path model, int port) {
    if (port < 0 || port > 65_535) {
      throw new InputException("--port is " + port + "; it must be from 0 to 65535");
    }
    Source source = model == null ? null : new FileSource(model);
    // Otherwise each small answer waits some 40 ms for an acknowledgement.
    System.setProperty("sun.net.httpserver.nodelay", "true");
    // A sender that stalls gives its thread up after this many seconds.
    System.setProperty("sun.net.httpserver.maxReqTime", "20");
    try {
      Explorer explorer =
          new Explorer(port == 0 ? listenAsUsual(source) : listen(port), new Answers(source));
      explorer.server.createContext("/", explorer::handle);
      explorer.server.setExecutor(explorer.threads);
      explorer.server.start();
      return explorer;
    } catch (IOException e) {
      throw new InputException(
          "cannot listen on port " + port + " (" + e.getMessage() + "); try without --port");
    }
  }

  /** A browser keeps drafts by port, so a model comes back to the same one whenever it is free. */
  private static HttpServer listenAsUsual(@Nullable Source source) throws IOException {
    int usual = 20_000 + (source == null ? 0 : Math.floorMod(source.identity().hashCode(), 10_000));
    for (int port = usual; port < usual + 20; port++) {
      try {
        return listen(port);
      } catch (BindException taken) {
        // The next one is as easy to find again.
      }
    }
    return listen(0);
  }

  private static HttpServer listen(int port) throws IOException {
    InetAddress loopback = InetAddress.getByAddress(new byte[] {127, 0, 0, 1});
    return HttpServer.create(new InetSocketAddress(loopback, port), 0);
  }

  /** The page's address, with its secret. */
  public String address() {
    return access.address();
  }

  /** An address that leads to the page, once. */
  public String invitation() {
    return access.invitation();
  }

  private void handle(HttpExchange exchange) throws IOException {
    try (exchange) {
      try {
        access.checkSender(exchange.getRequestHeaders());
        String path = String.valueOf(exchange.getRequestURI().getRawPath());
        if (access.takesInvitation(path)) {
          exchange.getResponseHeaders().set("Location", access.home());
          send(exchange, 303, Reply.text("See the explorer."));
        } else {
          send(exchange, 200, answer(exchange, access.route(path)));
        }
      } catch (Refusal refusal) {
        refuse(exchange, refusal.status, refusal.getMessage());
      } catch (InputException | SolverException e) {
        refuse(exchange, Refusal.INVALID, e.getMessage());
      } catch (RuntimeException e) {
        refuse(exchange, 500, "Sluice failed unexpectedly (" + e + ")");
      }
    }
  }

  private Reply answer(HttpExchange exchange, String route) throws IOException {
    String method = exchange.getRequestMethod();
    if (method.equals("GET")) {
      return route.equals("stamp") ? Reply.of(answers.stamp()) : Assets.named(route);
    }
    if (!method.equals("POST")) {
      throw new Refusal(405, "the explorer takes only GET and POST");
    }
    byte[] body = exchange.getRequestBody().readNBytes(Limits.REQUEST_BYTES + 1);
    if (body.length > Limits.REQUEST_BYTES) {
      throw Refusal.tooLarge("the request", "4 MB");
    }
    Question question = Question.parse(body);
    String page = question.get("page");
    return jobs.run(
        page.substring(0, Math.min(page.length(), 64)),
        question.whole("turn", 0),
        () -> answers.to(route, question));
  }

  private static void refuse(HttpExchange exchange, int status, @Nullable String reason)
      throws IOException {
    // The JDK drains only 64 KB, and then resets the connection before the sender reads the reason.
    exchange.getRequestBody().transferTo(OutputStream.nullOutputStream());
    send(exchange, status, Reply.text(String.valueOf(reason)));
  }

  private static void send(HttpExchange exchange, int status, Reply reply) throws IOException {
    HEADERS.forEach(exchange.getResponseHeaders()::set);
    exchange.getResponseHeaders().set("Content-Type", reply.type());
    boolean bare = exchange.getRequestMethod().equals("HEAD") || reply.body().length == 0;
    exchange.sendResponseHeaders(status, bare ? -1 : reply.body().length);
    if (!bare) {
      exchange.getResponseBody().write(reply.body());
    }
  }

  @Override
  public void close() {
    jobs.close();
    server.stop(0);
    threads.shutdownNow();
  }
}
