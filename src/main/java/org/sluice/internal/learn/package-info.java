/**
 * Supervised learning in a G-network: Nesti, chapter 3.
 *
 * <p>{@link Neurons} is a small network as a function from the loads of its input queues to those
 * of its output queues, with the gradient. A {@link Learner} maps columns of {@link Rows} to loads
 * by a {@link Scale}, and trains the network by a {@link Recipe}. {@link Training} makes one
 * learner, or one for each flow of a {@link RoutingMatrix}, and writes them as an ordinary model.
 * {@link Predicted} holds the predictions and their errors.
 */
@NullMarked
package org.sluice.internal.learn;

import org.jspecify.annotations.NullMarked;
