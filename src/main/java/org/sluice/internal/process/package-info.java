/**
 * The model as a stochastic process. This package says once what a model means, and every method
 * reads the network through it.
 *
 * <p>The state of a {@link NetworkProcess} is the queue lengths and some {@link Block blocks}. An
 * {@link Event} fires at a rate times an {@link Intensity}, makes a {@link Removal}, and then
 * carries out a tree of {@link Action actions}, which branch on {@link Condition conditions}.
 * {@link Stations} gives each queue's room and speed of service within its groups. Each feature
 * adds its events and actions through a {@link Lowering}, and is noted in {@link Features}, which a
 * method holds against its {@link Support}.
 *
 * <p>{@link Interpreter} defines each action on a {@link Machine}: simulation draws the random
 * choices, and the exact method enumerates them. {@link Move} ignores probabilities and lists what
 * can happen at all, from which {@link Supply} and {@link DeadlockCycles} draw their conclusions.
 */
@NullMarked
package org.sluice.internal.process;

import org.jspecify.annotations.NullMarked;
