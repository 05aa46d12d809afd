/**
 * Which methods to run, for how long, and how far their answer can be trusted.
 *
 * <p>{@link org.sluice.internal.plan.Planner} takes every question, as a {@code Request}. For one
 * run, {@code Setup} finds the start, the end and the long run, and poses the problem. {@code
 * MethodSearch} then solves it by more and more methods within an {@code Effort}, and {@code
 * Checks} bounds each {@code Solution} by an exact one or by simulation. The result is an {@code
 * Analysis}, with the {@code Caveats} that apply. For a study, the planner makes such runs of a few
 * samples, from which {@code MethodChoice} takes the cheapest method that is accurate enough. For
 * the long run, it adds a checked run to what {@code longrun} finds.
 *
 * <p>No class but {@code Solvers} lists the methods. A new method is one entry there, whose role
 * says when the search and the studies try it. {@code Forecaster} tells the methods what a run will
 * cost, and {@code Suitability} says why a method would refuse one. {@code Preview} gives an
 * unchecked run at once.
 */
@NullMarked
package org.sluice.internal.plan;

import org.jspecify.annotations.NullMarked;
