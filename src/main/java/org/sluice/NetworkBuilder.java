package org.sluice;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.sluice.error.InputException;
import org.sluice.internal.format.Folder;
import org.sluice.internal.format.ModelSource;
import org.sluice.internal.format.text.YamlWriter;
import org.sluice.internal.model.Fidelity;
import org.sluice.internal.util.Words;

/**
 * Builds a network in code, with the keys and the checks of the model format.
 *
 * <pre>{@code
 * Network.builder()
 *     .queue("web", q -> q.arrivals(3).service(8).next("db", 0.5))
 *     .queue("db", q -> q.service(2).set("servers", 4))
 *     .build();
 * }</pre>
 *
 * <p>A value is a number, an expression as text, or a map or list of those.
 */
public final class NetworkBuilder {
  private final Part top = new Part();
  private final List<Object> signals = new ArrayList<>();

  NetworkBuilder() {}

  /** The keys of one queue, signal, dispatcher, group or transition. */
  public static final class Part {
    private final Map<String, Object> keys = new LinkedHashMap<>();
    private final Map<String, Map<String, Object>> sections = new HashMap<>();

    private Part() {}

    /** Sets any key of the model format. */
    public Part set(String key, Object value) {
      keys.put(key, value);
      return this;
    }

    /** Sets the rate of arrivals from outside. */
    public Part arrivals(Object rate) {
      return set("arrivals", rate);
    }

    /** Sets the rate of one server. */
    public Part service(Object rate) {
      return set("service", rate);
    }

    /** Sets the length at time 0. */
    public Part initial(Object length) {
      return set("initial", length);
    }

    /** Sends customers on to a queue with this probability; call it once for each queue. */
    public Part next(String queue, Object probability) {
      add("next", queue, probability);
      return this;
    }

    private void add(String section, String name, Object value) {
      Map<String, Object> entries = sections.computeIfAbsent(section, key -> new LinkedHashMap<>());
      if (entries.putIfAbsent(name, value) != null) {
        throw new InputException(Words.quote(name) + " appears twice in " + section);
      }
      keys.put(section, entries);
    }

    private static Map<String, Object> of(Consumer<Part> keys) {
      Part part = new Part();
      keys.accept(part);
      return part.keys;
    }
  }

  /** Sets a top-level key, such as name, until or start. */
  public NetworkBuilder set(String key, Object value) {
    top.set(key, value);
    return this;
  }

  /** Adds a parameter. */
  public NetworkBuilder parameter(String name, Object value) {
    return add("parameters", name, value);
  }

  /** Adds a queue. */
  public NetworkBuilder queue(String name, Consumer<Part> keys) {
    return add("queues", name, Part.of(keys));
  }

  /** Adds a signal. */
  public NetworkBuilder signal(Consumer<Part> keys) {
    signals.add(Part.of(keys));
    return set("signals", signals);
  }

  /** Adds a dispatcher. */
  public NetworkBuilder dispatcher(String name, Consumer<Part> keys) {
    return add("dispatchers", name, Part.of(keys));
  }

  /** Adds a group. */
  public NetworkBuilder group(String name, Consumer<Part> keys) {
    return add("groups", name, Part.of(keys));
  }

  /** Adds a fork. */
  public NetworkBuilder fork(String name, Consumer<Part> keys) {
    return add("forks", name, Part.of(keys));
  }

  /** Adds a journey. */
  public NetworkBuilder journey(String name, Consumer<Part> keys) {
    return add("journeys", name, Part.of(keys));
  }

  /** Adds a client. */
  public NetworkBuilder client(String name, Consumer<Part> keys) {
    return add("clients", name, Part.of(keys));
  }

  /** Adds a variable. */
  public NetworkBuilder variable(String name, Consumer<Part> keys) {
    return add("variables", name, Part.of(keys));
  }

  /** Adds a transition. */
  public NetworkBuilder transition(String name, Consumer<Part> keys) {
    return add("transitions", name, Part.of(keys));
  }

  private NetworkBuilder add(String section, String name, Object value) {
    top.add(section, name, value);
    return this;
  }

  /** Returns the model as YAML. */
  public String yaml() {
    return YamlWriter.write(top.keys);
  }

  /**
   * Checks and returns the network. Any files that it names are relative to the working directory.
   * An error gives the part and the key, as in {@code queues.web.service}.
   */
  public Network build() {
    Folder here = Folder.beside(Path.of("model"));
    return new Network(ModelSource.of("model", top.keys, here, List.of(), Fidelity.EXACT));
  }
}
