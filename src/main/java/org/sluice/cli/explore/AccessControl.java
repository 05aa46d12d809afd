package org.sluice.cli.explore;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.Headers;
import java.security.MessageDigest;
import java.security.SecureRandom;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.atomic.AtomicBoolean;

/** Decides who is let in: only a page of this server, which knows the secret. */
final class AccessControl {
  private final String home = token();
  private final String invitation = token();
  private final AtomicBoolean invited = new AtomicBoolean();
  private final List<String> hosts;

  AccessControl(int port) {
    String suffix = port == 80 ? "" : ":" + port;
    hosts = List.of("127.0.0.1" + suffix, "localhost" + suffix);
  }

  private static String token() {
    byte[] bytes = new byte[16];
    new SecureRandom().nextBytes(bytes);
    return "/" + HexFormat.of().formatHex(bytes) + "/";
  }

  /** The path under which every route lies. */
  String home() {
    return home;
  }

  String address() {
    return "http://" + hosts.get(0) + home;
  }

  /** An address that leads home once. Other users can read a browser's command line. */
  String invitation() {
    return "http://" + hosts.get(0) + invitation;
  }

  boolean takesInvitation(String path) {
    return begins(path, invitation) && !invited.getAndSet(true);
  }

  /** A name that some other site has pointed at this machine is refused by its Host. */
  void checkSender(Headers headers) {
    List<String> host = headers.getOrDefault("Host", List.of());
    if (host.size() != 1 || !hosts.contains(host.get(0).toLowerCase(Locale.ROOT))) {
      throw new Refusal(403, "the explorer answers only as " + String.join(" or ", hosts));
    }
    if (!headers.getOrDefault("Origin", List.of()).stream()
        .allMatch(origin -> origin.equalsIgnoreCase("http://" + host.get(0)))) {
      throw new Refusal(403, "the explorer answers only its own page");
    }
  }

  /** The rest of the path, after the secret. */
  String route(String path) {
    if (!begins(path, home)) {
      throw new Refusal(403, "open the whole address that `sluice explore` printed");
    }
    return path.substring(home.length());
  }

  private static boolean begins(String path, String secret) {
    return path.length() >= secret.length()
        && MessageDigest.isEqual(
            path.substring(0, secret.length()).getBytes(UTF_8), secret.getBytes(UTF_8));
  }
}
