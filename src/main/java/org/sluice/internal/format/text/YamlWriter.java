package org.sluice.internal.format.text;

import java.io.StringWriter;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.snakeyaml.engine.v2.api.DumpSettings;
import org.snakeyaml.engine.v2.api.StreamDataWriter;
import org.snakeyaml.engine.v2.common.FlowStyle;
import org.snakeyaml.engine.v2.common.ScalarStyle;
import org.snakeyaml.engine.v2.emitter.Emitter;
import org.snakeyaml.engine.v2.events.DocumentEndEvent;
import org.snakeyaml.engine.v2.events.DocumentStartEvent;
import org.snakeyaml.engine.v2.events.Event;
import org.snakeyaml.engine.v2.events.ImplicitTuple;
import org.snakeyaml.engine.v2.events.MappingEndEvent;
import org.snakeyaml.engine.v2.events.MappingStartEvent;
import org.snakeyaml.engine.v2.events.ScalarEvent;
import org.snakeyaml.engine.v2.events.SequenceEndEvent;
import org.snakeyaml.engine.v2.events.SequenceStartEvent;
import org.snakeyaml.engine.v2.events.StreamEndEvent;
import org.snakeyaml.engine.v2.events.StreamStartEvent;

/** Writes maps, lists, numbers and text as a model is written by hand: one line a queue. */
public final class YamlWriter {
  private YamlWriter() {}

  public static String write(Map<String, ?> root) {
    return write(Node.of(root, "model"));
  }

  public static String write(Node root) {
    List<Event> events = new ArrayList<>();
    events.add(new StreamStartEvent());
    events.add(new DocumentStartEvent(false, Optional.empty(), Map.of()));
    add(root, 0, events);
    events.add(new DocumentEndEvent(false));
    events.add(new StreamEndEvent());
    DumpSettings settings =
        DumpSettings.builder()
            .setWidth(1 << 20)
            .setSplitLines(false)
            .setIndentWithIndicator(true)
            .setIndicatorIndent(2)
            .build();
    Sink sink = new Sink();
    events.forEach(new Emitter(settings, sink)::emit);
    return sink.toString();
  }

  private static final class Sink extends StringWriter implements StreamDataWriter {}

  /** An ordered map of alternating keys and values. */
  public static Map<String, Object> map(Object... keysAndValues) {
    Map<String, Object> map = new LinkedHashMap<>();
    for (int k = 0; k < keysAndValues.length; k += 2) {
      map.put(keysAndValues[k].toString(), keysAndValues[k + 1]);
    }
    return map;
  }

  private static void add(Node node, int depth, List<Event> events) {
    FlowStyle style = depth < 2 ? FlowStyle.BLOCK : FlowStyle.FLOW;
    if (node instanceof Node.Mapping map) {
      events.add(new MappingStartEvent(Optional.empty(), Optional.empty(), true, style));
      for (Node.Entry entry : map.entries()) {
        add(entry.key(), depth + 1, events);
        add(entry.value(), depth + 1, events);
      }
      events.add(new MappingEndEvent());
    } else if (node instanceof Node.Sequence list) {
      events.add(new SequenceStartEvent(Optional.empty(), Optional.empty(), true, style));
      list.items().forEach(item -> add(item, depth + 1, events));
      events.add(new SequenceEndEvent());
    } else {
      String text = ((Node.Scalar) node).text();
      ScalarStyle quotes =
          Set.of("", "null", "~").contains(text) ? ScalarStyle.DOUBLE_QUOTED : ScalarStyle.PLAIN;
      ImplicitTuple untagged = new ImplicitTuple(true, true);
      events.add(new ScalarEvent(Optional.empty(), Optional.empty(), untagged, text, quotes));
    }
  }
}
