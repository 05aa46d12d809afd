package org.sluice.internal.format;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/**
 * A part of a model that has been parsed, and waits only for the values of the parameters. Making
 * it checks those values, so a sweep finds each bad point without reading the text again.
 */
interface Template<T> {
  T at(Binding binding);

  /** A part that no parameter changes. */
  record Fixed<T>(T value) implements Template<T> {
    @Override
    public T at(Binding binding) {
      return value;
    }
  }

  default <R> Template<R> map(Function<T, R> change) {
    return binding -> change.apply(at(binding));
  }

  static <T> Template<T> of(T value) {
    return new Fixed<>(value);
  }

  static <T> List<T> all(List<Template<T>> templates, Binding binding) {
    if (templates.isEmpty()) {
      return List.of();
    }
    List<T> made = new ArrayList<>(templates.size());
    for (Template<T> template : templates) {
      made.add(template.at(binding));
    }
    return List.copyOf(made);
  }
}
