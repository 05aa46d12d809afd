/**
 * One run to compute, as a method receives it.
 *
 * <p>A {@link org.sluice.internal.problem.Problem} has the compiled model, the output times and the
 * queues to report. Its {@code Settings} say how to solve it, and its {@code WaitOptions} what is
 * asked about waits. Its {@code SteadyTargets} say where each queue should end up, so that settling
 * can be measured while the solution is stepped. The planner makes the problem, and a method only
 * reads it.
 *
 * <p>A method takes its first distributions from {@code Starts}, and integrates one {@code Piece}
 * at a time, over which no schedule jumps. {@code MethodId} names the methods here, below them, so
 * that faults and findings can refer to one.
 */
@NullMarked
package org.sluice.internal.problem;

import org.jspecify.annotations.NullMarked;
