package org.sluice.cli.explore;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.common.FlowStyle;
import org.snakeyaml.engine.v2.composer.Composer;
import org.snakeyaml.engine.v2.exceptions.Mark;
import org.snakeyaml.engine.v2.nodes.MappingNode;
import org.snakeyaml.engine.v2.nodes.Node;
import org.snakeyaml.engine.v2.nodes.NodeTuple;
import org.snakeyaml.engine.v2.nodes.ScalarNode;
import org.snakeyaml.engine.v2.parser.ParserImpl;
import org.snakeyaml.engine.v2.scanner.StreamReader;

/**
 * Where a valid model's text gives each parameter its value, and the run its end. With these a page
 * can write its own values in, even after the server has stopped.
 */
final class Slots {
  private final String yaml;
  private final MappingNode root;
  private final Map<String, Node> parameters = new LinkedHashMap<>();

  Slots(String yaml) {
    this.yaml = yaml;
    LoadSettings settings =
        LoadSettings.builder().setMaxAliasesForCollections(Integer.MAX_VALUE).build();
    ParserImpl parser = new ParserImpl(settings, new StreamReader(settings, yaml));
    root = (MappingNode) new Composer(settings, parser).getSingleNode().orElseThrow();
    top("parameters").stream()
        .flatMap(Slots::entries)
        .forEach(entry -> parameters.put(key(entry), entry.getValueNode()));
  }

  private static Stream<NodeTuple> entries(Node node) {
    return node instanceof MappingNode mapping ? mapping.getValue().stream() : Stream.empty();
  }

  private static String key(NodeTuple entry) {
    return entry.getKeyNode() instanceof ScalarNode key ? key.getValue() : "";
  }

  private Optional<Node> top(String key) {
    return entries(root)
        .filter(entry -> key(entry).equalsIgnoreCase(key))
        .map(NodeTuple::getValueNode)
        .findFirst();
  }

  private int offset(Optional<Mark> mark) {
    return yaml.offsetByCodePoints(0, mark.orElseThrow().getIndex());
  }

  private String text(Node node) {
    return yaml.substring(offset(node.getStartMark()), offset(node.getEndMark())).stripTrailing();
  }

  /** The number or the formula, as it is written. */
  String written(String parameter) {
    Node node = parameters.get(parameter);
    return node == null ? "" : text(node);
  }

  /** By the flag that would set the same value, as in "--set load=" and "--until ". */
  Map<String, Object> all() {
    Map<String, Node> values = new LinkedHashMap<>();
    parameters.forEach((name, node) -> values.put("--set " + name + "=", node));
    Map<String, Object> slots = new LinkedHashMap<>();
    top("until")
        .ifPresentOrElse(
            node -> values.put("--until ", node), () -> slots.put("--until ", newUntil()));
    values.forEach(
        (flag, node) -> {
          // Changing a value that has an anchor would change or break its aliases.
          if (node.getAnchor().isEmpty()) {
            int length = text(node).length();
            slots.put(flag, slot(node, length, length == 0 ? " " : "", ""));
          }
        });
    return slots;
  }

  /** Before the first key, in the model's own style. */
  private Map<String, Object> newUntil() {
    Node first = root.getValue().get(0).getKeyNode();
    return root.getFlowStyle() == FlowStyle.FLOW
        ? slot(first, 0, "\"until\": ", ", ")
        : slot(
            first, 0, "until: ", "\n" + " ".repeat(first.getStartMark().orElseThrow().getColumn()));
  }

  private Map<String, Object> slot(Node at, int length, String before, String after) {
    return Map.of(
        "from", offset(at.getStartMark()), "length", length, "before", before, "after", after);
  }
}
