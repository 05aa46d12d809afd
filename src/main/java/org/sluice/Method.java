package org.sluice;

import java.util.List;
import java.util.stream.Stream;
import org.sluice.error.InputException;
import org.sluice.internal.problem.MethodId;
import org.sluice.internal.util.Words;

/** A way of computing how a network evolves. Later releases may add more. */
public enum Method {
  /** One mean a queue, each with its steady-state distribution. The quickest and the roughest. */
  FLUID,
  /** The fluid model with each distribution corrected by its mean's derivative. */
  CORRECTED,
  /**
   * Each queue's mean and variance, and the covariances. Its cost does not grow with the customers.
   */
  MOMENTS,
  /** A distribution for each queue, and the covariances between them. */
  MARGINAL,
  /** A joint distribution for each linked pair of queues. */
  PAIR,
  /** The Markov chain itself, for small networks. */
  EXACT,
  /** An ensemble of sample paths. It supports every model. */
  SIMULATION;

  /** Returns the method of this name, in any letter case. */
  public static Method named(String name) {
    for (Method method : values()) {
      if (method.name().equalsIgnoreCase(name.strip())) {
        return method;
      }
    }
    List<String> known = Stream.of(MethodId.values()).map(MethodId::word).toList();
    throw new InputException(
        "unknown method " + Words.quote(name) + "; " + Words.suggest(name, known));
  }

  MethodId internal() {
    return MethodId.valueOf(name());
  }

  static Method of(MethodId method) {
    return valueOf(method.name());
  }
}
