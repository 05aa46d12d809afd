/**
 * Where a network ends up, where that takes more than its equilibrium.
 *
 * <p>{@code LongRunSolver} gathers a {@link org.sluice.internal.longrun.LongRunState} for {@code
 * run}, {@code steady} and the studies alike, which differ only in their {@code Depth}. It prefers
 * a theorem, then the Markov chain. Otherwise it must run the network and look.
 *
 * <p>That is done in one way. {@code observe.LongRunDriver} makes ever longer runs, a {@code Tail}
 * reads three late windows of each, whichever method made it, and the {@code StoppingRules} say
 * whether a queue rests, grows or has yet to show. The callers choose only the start, the method
 * and the windows. {@code OutcomeSearch} tries several starts of a network that switches, and
 * {@code FluidOutcome} adds the fluid's cycles. {@code PeriodicRegime} reads whole periods of rates
 * that repeat, unless {@code AveragedRates} decides. {@code SimulationCheck} tries the fluid's
 * answer where {@code StabilityCaveats} doubts it. {@code Resilience} turns the outcomes into a
 * verdict on shocks.
 *
 * <p>{@code Horizon} picks the end of a run that has none, and {@code SteadyStart} a start in the
 * steady state.
 */
@NullMarked
package org.sluice.internal.longrun;

import org.jspecify.annotations.NullMarked;
