package org.sluice.internal.steady;

/** A result that makes the fluid equilibrium the exact mean. The most general comes first. */
public enum Theorem {
  /** Northcote, Theorem 5.2.1. */
  BATCH_MOVEMENT,
  /** Fourneau and Gelenbe. */
  ADDERS,
  /** Northcote, Theorem 3.2.1. */
  SIGNALLING,
  /** Gelenbe. */
  G_NETWORK,
  POLLACZEK_KHINCHINE,
  /** Classes at one station, in order or by priority (Cobham). */
  CLASSES,
  /** Baskett, Chandy, Muntz and Palacios. */
  SHARED_STATIONS,
  BIRTH_DEATH,
  JACKSON
}
