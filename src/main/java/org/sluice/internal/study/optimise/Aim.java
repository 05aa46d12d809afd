package org.sluice.internal.study.optimise;

/** What is to be made least or greatest, and under what condition, as the user wrote them. */
public record Aim(String objective, boolean greatest, String condition) {}
