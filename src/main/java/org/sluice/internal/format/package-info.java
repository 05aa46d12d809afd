/**
 * Turns a model file into models, or into errors that give their place.
 *
 * <p>Reading has two phases, so that a study can try many values of the parameters on one parse.
 * {@link ModelSource} holds the file's tree of nodes. {@link ModelTemplate} walks the tree once,
 * with a reader for each section, such as {@link QueueReader}. A reader takes keys from {@link
 * Fields}, expressions from {@link Values} and references to queues from {@link Names}, and returns
 * a {@link Template}. A {@link Binding} then gives the parameters values, and each template makes
 * its part and checks it. A part that names no parameter is made only once. Last, {@link Conflicts}
 * checks the parts against each other.
 *
 * <p>A reader does not stop at a fault. It notes the problem and goes on with a default, so that
 * the user sees every problem at once.
 *
 * <p>{@link TableReader} and {@link TraceReader} bring in the data files that a {@link Folder}
 * finds. {@link Observations} reads the data of a fit.
 */
@NullMarked
package org.sluice.internal.format;

import org.jspecify.annotations.NullMarked;
