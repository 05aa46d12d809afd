package org.sluice.cli.explore;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.sluice.Network;
import org.sluice.Options;
import org.sluice.Run;
import org.sluice.error.InputException;

/** Answers a page's questions through the Java API. */
final class Answers {
  private static final int USUAL_POINTS = 201;

  /** The last value made, with what it was made from. */
  private static final class Last<T> {
    private record Entry<T>(List<Object> key, T value) {}

    private volatile @Nullable Entry<T> entry;

    T get(List<Object> key, Supplier<T> make) {
      Entry<T> known = entry;
      if (known == null || !known.key.equals(key)) {
        known = new Entry<>(key, make.get());
        entry = known;
      }
      return known.value;
    }
  }

  private record Reading(Network network, Map<String, byte[]> data) {}

  private final @Nullable Source file;
  private final Last<Source> example = new Last<>();
  private final Last<Reading> read = new Last<>();
  private final Last<Run> checked = new Last<>();

  Answers(@Nullable Source file) {
    this.file = file;
  }

  Reply to(String route, Question question) {
    return switch (route) {
      case "gallery" -> Reply.of(ExampleSource.gallery());
      case "open" -> open(question);
      case "sliders" -> sliders(question);
      case "quick" -> Reply.json(set(question).preview(options(question)).view());
      case "checked" -> Reply.json(checked(question).view());
      case "structure" -> Reply.json(set(question).structure(options(question)).json());
      case "download" -> download(question);
      default -> throw new Refusal(404, "the explorer has no such route");
    };
  }

  String stamp() {
    return file == null ? "" : file.stamp();
  }

  private Source source(Question question) {
    String name = question.get("example");
    return name.isEmpty() && file != null
        ? file
        : example.get(List.of(name), () -> ExampleSource.named(name));
  }

  private Reply open(Question question) {
    if (question.get("example").isEmpty() && file == null) {
      return Reply.of(Map.of());
    }
    Source source = source(question);
    return Reply.of(
        Map.of("name", source.name(), "text", source.text(), "identity", source.identity()));
  }

  /** A page fetches the data files again when their stamp changes. Without any, it is empty. */
  private Reply sliders(Question question) {
    Network network = written(question);
    Slots slots = new Slots(question.get("text"));
    Set<String> data = reading(question).data().keySet();
    return Reply.of(
        Map.of(
            "title", network.name(),
            "sliders", new Sliders(network).all(slots),
            "slots", slots.all(),
            "dataStamp", data.isEmpty() ? "" : data + source(question).stamp()));
  }

  private List<Object> modelKey(Question question) {
    return List.of(question.get("example"), question.get("text"), source(question).stamp());
  }

  private Reading reading(Question question) {
    if (question.get("text").getBytes(UTF_8).length > Limits.MODEL_BYTES) {
      throw Refusal.tooLarge("the model", "1 MB");
    }
    Map<String, byte[]> data = new ConcurrentSkipListMap<>();
    return read.get(
        modelKey(question),
        () -> new Reading(source(question).read(question.get("text"), data), data));
  }

  /** The model as it stands in the editor. */
  private Network written(Question question) {
    Network network = reading(question).network();
    if (network.queues().size() > Limits.QUEUES) {
      throw Refusal.tooLarge("the model", Limits.QUEUES + " queues");
    }
    if (network.parameters().size() > Limits.PARAMETERS) {
      throw Refusal.tooLarge("the model", Limits.PARAMETERS + " parameters");
    }
    return network;
  }

  /** The editor's model, with the sliders' values. */
  private Network set(Question question) {
    return written(question).with(question.values());
  }

  private Options options(Question question) {
    Network network = written(question);
    int points = question.whole("points", USUAL_POINTS);
    if ((long) points * network.queues().size() > Limits.CELLS) {
      throw Refusal.tooLarge("this much detail", "250,000 output times over all queues");
    }
    Options options = Options.defaults().points(points);
    options = question.get("waits").equals("true") ? options.waits() : options;
    try {
      String until = question.get("until").strip();
      return until.isEmpty() ? options : options.until(network.value(until));
    } catch (InputException e) {
      throw new InputException("the end time is wrong: " + e.getMessage());
    }
  }

  private Run checked(Question question) {
    return checked.get(
        List.of(
            modelKey(question),
            question.values(),
            question.get("until"),
            question.get("points"),
            question.get("waits")),
        () -> set(question).run(options(question)));
  }

  private Reply download(Question question) {
    String name = question.get("file");
    if (name.equals("data.zip")) {
      return new Reply("application/zip", Downloads.zipped(reading(question).data()));
    }
    if (!Downloads.OF_A_RUN.contains(name)) {
      throw new Refusal(404, "the explorer has no such file");
    }
    return new Reply("application/octet-stream", Downloads.of(checked(question), name));
  }
}
