/**
 * What is measured on a solution. The methods feed these classes step by step, and end with a
 * {@link Trajectory}.
 *
 * <p>An ODE method hands each step to a {@link Recorder}, with a {@link Recorder.View} that reads
 * its state. The recorder samples the means and integrates the flows, and passes the step on.
 * {@link Tracker} finds each mean's {@link Measures}: the peak, the settling time and, with a
 * {@link CycleFinder}, any cycle. {@link SeriesRecorder} keeps the flows, percentiles and delays,
 * and {@link ObservationRecorder} the means that a simulation will check. Each {@link Series} is a
 * {@link Table} in the {@link SeriesTables}; {@link Responses} holds the clients and the variables.
 *
 * <p>A simulation fills in the same records from its runs, with the statistics in {@code
 * observe.sampling}. Waiting and sojourn times are in {@code observe.waits}.
 */
@NullMarked
package org.sluice.internal.observe;

import org.jspecify.annotations.NullMarked;
