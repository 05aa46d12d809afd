package org.sluice.internal.format.text;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.sluice.internal.util.Words;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.events.AliasEvent;
import org.snakeyaml.engine.v2.events.CollectionStartEvent;
import org.snakeyaml.engine.v2.events.Event;
import org.snakeyaml.engine.v2.events.NodeEvent;
import org.snakeyaml.engine.v2.events.ScalarEvent;
import org.snakeyaml.engine.v2.exceptions.Mark;
import org.snakeyaml.engine.v2.exceptions.MarkedYamlEngineException;
import org.snakeyaml.engine.v2.exceptions.ReaderException;
import org.snakeyaml.engine.v2.exceptions.YamlEngineException;
import org.snakeyaml.engine.v2.parser.ParserImpl;
import org.snakeyaml.engine.v2.scanner.StreamReader;

/**
 * Builds nodes from the parser's events, so that each limit is checked before it costs anything.
 */
public final class YamlReader {
  public static final int MAX_BYTES = 32 << 20;
  private static final String TOO_LARGE =
      "the file is larger than the limit of 32 MB; put a large network in `tables`";
  static final int MAX_DEPTH = 32;
  private static final String MERGE = "<<";

  private record Anchored(Node node, long size, int height) {}

  private final String file;
  private final Iterator<Event> events;
  private final Map<String, Anchored> anchors = new HashMap<>();
  private long size;
  private int deepest;

  private YamlReader(String text, String file) {
    this.file = file;
    // The scanner copies its buffer at each refill, which a small one makes quadratic on long
    // values.
    int buffer = Math.min(text.length() + 16, 1 << 20);
    LoadSettings settings =
        LoadSettings.builder().setCodePointLimit(Integer.MAX_VALUE).setBufferSize(buffer).build();
    events = new ParserImpl(settings, new StreamReader(settings, text));
  }

  public static Node read(String text, String file) {
    Location start = new Location(file, 1, 1);
    if (text.length() > MAX_BYTES) {
      throw start.error(TOO_LARGE);
    }
    try {
      return new YamlReader(text, file).document(start);
    } catch (MarkedYamlEngineException e) {
      String context =
          e.getContext() == null || e.getContext().isEmpty()
              ? ""
              : " (" + e.getContext() + " from line " + at(file, e.getContextMark()).line() + ")";
      String pasted =
          text.contains(":\u00a0")
              ? "; a colon is followed by a no-break space, which YAML does not take for a space"
              : "";
      throw at(file, e.getProblemMark())
          .error("not valid YAML: %s%s%s", String.valueOf(e.getProblem()), context, pasted);
    } catch (ReaderException e) {
      int offset = Math.max(0, text.indexOf(e.getCodePoint()));
      int line = 1 + (int) text.chars().limit(offset).filter(c -> c == '\n').count();
      throw new Location(file, line, offset - text.lastIndexOf('\n', offset))
          .error(
              "the character U+%s is not allowed in YAML; is this a text file?",
              String.format(Locale.ROOT, "%04X", e.getCodePoint()));
    } catch (YamlEngineException | NumberFormatException | IndexOutOfBoundsException e) {
      throw start.error("not valid YAML: " + Words.printable(String.valueOf(e.getMessage())));
    }
  }

  /** The text of a model's file, in whatever encoding it was saved. */
  public static String text(TextFile file) {
    TextFile loaded = file.loaded(MAX_BYTES, TOO_LARGE);
    loaded.requireText();
    return loaded.text(loaded.charset(null));
  }

  private Node document(Location start) {
    Node root = null;
    while (events.hasNext()) {
      Event event = events.next();
      if (event instanceof NodeEvent value) {
        Node node = node(value, 1);
        if (root != null && !node.blank()) {
          throw node.at().error("a second YAML document starts here; a model is one document");
        }
        root = root == null ? node : root;
      }
    }
    if (root == null || root.blank()) {
      throw start.error("the file is empty; a model needs `queues`");
    }
    return root;
  }

  private Node node(NodeEvent event, int depth) {
    Location at = at(file, event.getStartMark());
    if (event instanceof AliasEvent alias) {
      Anchored target = anchors.get(alias.getAlias().getValue());
      if (target == null) {
        throw at.error(
            "the alias '%s' has no complete anchor before it", alias.getAlias().getValue());
      }
      grow(target.size, depth - 1 + target.height, at);
      return target.node;
    }
    long sizeBefore = size;
    int deepestBefore = deepest;
    deepest = 0;
    Node node =
        event instanceof ScalarEvent scalar
            ? scalar(scalar, depth, at)
            : collection((CollectionStartEvent) event, depth, at);
    event
        .getAnchor()
        .ifPresent(
            anchor ->
                anchors.put(
                    anchor.getValue(), new Anchored(node, size - sizeBefore, deepest - depth + 1)));
    deepest = Math.max(deepest, deepestBefore);
    return node;
  }

  private Node scalar(ScalarEvent event, int depth, Location at) {
    checkTag(event.getTag(), at);
    String text = event.getValue();
    grow(text.length() + 1L, depth - 1, at);
    return new Node.Scalar(
        event.isPlain() && (text.equals("~") || text.equals("null")) ? "" : text, at);
  }

  private Node collection(CollectionStartEvent start, int depth, Location at) {
    checkTag(start.getTag(), at);
    grow(1, depth, at);
    List<Node> items = new ArrayList<>();
    while (events.next() instanceof NodeEvent event) {
      items.add(node(event, depth + 1));
    }
    if (start.getEventId() == Event.ID.SequenceStart) {
      return new Node.Sequence(List.copyOf(items), at);
    }
    List<Node.Entry> entries = new ArrayList<>(items.size() / 2);
    for (int k = 0; k < items.size(); k += 2) {
      if (!(items.get(k) instanceof Node.Scalar key)) {
        throw items.get(k).at().error("a key must be text, not " + items.get(k).shown());
      }
      entries.add(new Node.Entry(key, items.get(k + 1)));
    }
    return new Node.Mapping(merged(entries), at);
  }

  /**
   * YAML 1.1's merge key: {@code <<} brings in the keys of other mappings that are not yet given.
   */
  private static List<Node.Entry> merged(List<Node.Entry> entries) {
    if (entries.stream().noneMatch(entry -> entry.key().text().equals(MERGE))) {
      return entries;
    }
    Set<String> given =
        entries.stream()
            .map(entry -> entry.key().text())
            .collect(Collectors.toCollection(HashSet::new));
    List<Node.Entry> all = new ArrayList<>();
    for (Node.Entry entry : entries) {
      if (!entry.key().text().equals(MERGE)) {
        all.add(entry);
        continue;
      }
      for (Node source :
          entry.value() instanceof Node.Sequence list ? list.items() : List.of(entry.value())) {
        if (!(source instanceof Node.Mapping mapping)) {
          throw source
              .at()
              .error("`<<` merges mappings, as in `<<: *defaults`, and this is " + source.shown());
        }
        mapping.entries().stream()
            .filter(inherited -> given.add(inherited.key().text()))
            .forEach(all::add);
      }
    }
    return all;
  }

  private void grow(long more, int depth, Location at) {
    size += more;
    deepest = Math.max(deepest, depth);
    if (depth > MAX_DEPTH) {
      throw at.error("nested deeper than the limit of 32");
    }
    if (size > MAX_BYTES) {
      throw at.error("aliases expand the file past the limit of 32 MB");
    }
  }

  private static void checkTag(Optional<String> tag, Location at) {
    if (tag.isPresent()
        && !tag.get().matches("!|tag:yaml.org,2002:(str|int|float|map|seq|merge)")) {
      throw at.error("the tag " + Words.quote(tag.get()) + " has no meaning in a model; remove it");
    }
  }

  private static Location at(String file, Optional<Mark> mark) {
    return mark.map(m -> new Location(file, m.getLine() + 1, m.getColumn() + 1))
        .orElseGet(() -> new Location(file, 1, 1));
  }
}
