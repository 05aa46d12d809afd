package org.sluice.internal.process;

import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.sluice.internal.model.Feature;

/** The features that a method or a theorem takes. Whatever it does not name, it refuses. */
public record Support(Set<Feature> features, Map<Feature, Set<Feature>> companions) {
  public static Support of(Feature... features) {
    return new Support(Set.of(), Map.of()).and(features);
  }

  public Support and(Feature... more) {
    Set<Feature> all = EnumSet.noneOf(Feature.class);
    all.addAll(features);
    Collections.addAll(all, more);
    return new Support(all, companions);
  }

  public Support but(Feature... refused) {
    Set<Feature> rest = EnumSet.copyOf(features);
    rest.removeAll(Set.of(refused));
    return new Support(rest, companions);
  }

  /** Takes a feature too, but only at a queue that has no others than those {@code beside} it. */
  public Support andOnly(Feature feature, Support beside) {
    Map<Feature, Set<Feature>> all = new EnumMap<>(Feature.class);
    all.putAll(companions);
    all.put(feature, beside.and(feature).features);
    return new Support(and(feature).features, all);
  }

  /** Takes a feature, but not at a queue that has any of these others. */
  public Support andNever(Feature feature, Feature... others) {
    return andOnly(feature, but(others));
  }

  /** The first use of a feature that is not taken. */
  public Optional<Features.Use> refusal(Features used) {
    return refusals(used).stream().findFirst();
  }

  /** Each feature that is not taken, and then each pair that is not. */
  public List<Features.Use> refusals(Features used) {
    List<Features.Use> refused = new ArrayList<>();
    for (Feature feature : used.all()) {
      if (!features.contains(feature)) {
        refused.add(used.first(feature));
      }
    }
    for (Feature feature : used.all()) {
      Set<Feature> allowed = companions.getOrDefault(feature, features);
      for (Feature other : used.all()) {
        if (!allowed.contains(other) && features.contains(feature) && features.contains(other)) {
          used.together(feature, other).ifPresent(refused::add);
        }
      }
    }
    return refused;
  }
}
