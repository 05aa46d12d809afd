package org.sluice.internal.process;

import static java.util.Objects.requireNonNull;

import java.io.Serializable;
import java.util.BitSet;
import java.util.Collections;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.model.Feature;
import org.sluice.internal.model.Model;

/** Which features a process uses, and at which queues. */
public final class Features {
  private static final Set<Feature> ONLY_FILL =
      EnumSet.of(
          Feature.FLOOR,
          Feature.SCHEDULE,
          Feature.CLIENTS,
          Feature.CANCEL,
          Feature.RANDOM_DISPATCH,
          Feature.POLLING,
          Feature.ROUTED_DISPATCH,
          Feature.INTERARRIVAL_TIME,
          Feature.REPLAY,
          Feature.SMOOTHING,
          Feature.DETERMINISTIC_FLUID);

  private final Model model;
  private final Map<Feature, BitSet> queues = new EnumMap<>(Feature.class);
  private final Map<Feature, String> firstUsers = new EnumMap<>(Feature.class);

  private long notes;

  Features(Model model) {
    this.model = model;
  }

  /** Notes that a queue uses the feature, if it is {@code present}. */
  public void noteIf(boolean present, Feature feature, int queue) {
    if (present) {
      note(feature, model.queue(queue).name(), queue);
    }
  }

  public void noteIf(boolean present, Feature feature, String part, int... at) {
    if (present) {
      note(feature, part, at);
    }
  }

  /** Notes that the part of this name uses the feature, at these queues. */
  public void note(Feature feature, String part, int... at) {
    notes++;
    firstUsers.putIfAbsent(feature, part);
    BitSet marked = queues.computeIfAbsent(feature, added -> new BitSet());
    for (int queue : at) {
      marked.set(queue);
    }
  }

  long notes() {
    return notes;
  }

  public Set<Feature> all() {
    return Collections.unmodifiableSet(queues.keySet());
  }

  public boolean uses(Feature feature) {
    return queues.containsKey(feature);
  }

  /** Whether customers wait for something that the lengths alone do not show. */
  public boolean holds() {
    return uses(Feature.ORDER) || uses(Feature.BLOCK) || uses(Feature.LIMIT) || uses(Feature.FORK);
  }

  /** Whether anything reads the state. */
  public boolean reads() {
    return uses(Feature.STATE_RATES)
        || uses(Feature.STATE_SERVERS)
        || uses(Feature.STATE_ROUTING)
        || uses(Feature.VARIABLES);
  }

  public boolean at(Feature feature, int queue) {
    BitSet marked = queues.get(feature);
    return marked != null && marked.get(queue);
  }

  public IntStream queuesWith(Feature feature) {
    BitSet marked = queues.get(feature);
    return marked == null ? IntStream.empty() : marked.stream();
  }

  /** The first use of a feature that the process has. */
  public Use first(Feature feature) {
    return new Use(feature, null, requireNonNull(firstUsers.get(feature)));
  }

  /** The first queue that has both features, if any does. */
  Optional<Use> together(Feature feature, Feature other) {
    return queuesWith(feature)
        .filter(queue -> at(other, queue))
        .mapToObj(queue -> new Use(feature, other, model.queue(queue).name()))
        .findFirst();
  }

  /** A feature, perhaps together with another, in the part of the model with this name. */
  public record Use(Feature feature, @Nullable Feature alongside, String part)
      implements Serializable {}

  /** Whether the queue is a counter: a stock that only fills, and on which nothing depends. */
  public boolean counts(int queue) {
    return model.queue(queue).stock()
        && queues.keySet().stream()
            .allMatch(feature -> ONLY_FILL.contains(feature) || !at(feature, queue));
  }
}
