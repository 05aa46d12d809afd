package org.sluice.internal.structure;

/** A delayed edge acts through lateness, one deadline after the length that caused it. */
public record Edge(int from, int to, Sign sign, boolean delayed) {}
