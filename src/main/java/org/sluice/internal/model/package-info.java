/**
 * The immutable network, with every parameter given a value and every name an index. Nothing here
 * reads a file or solves anything.
 *
 * <p>A {@link Model} holds {@link Queue queues} and the parts that couple them: {@link Signal},
 * {@link Dispatcher}, {@link Group}, {@link Transition}, {@link Client} and {@link Variable}.
 * Customers move by a {@link Routing}, and times that are not exponential have a {@link
 * Distribution}. A number keeps the formula that gave it, in a {@link Quantity}, a {@link Constant}
 * or {@link Weights}. Studies know a formula by its identity, so a copy must keep the same object.
 *
 * <p>Whatever changes with time is a {@link Schedule}, such as a {@link Formula} or {@link Steps}.
 * A schedule is monotone between its edges, and {@link Timeline} cuts a run at them. A {@link Rule}
 * also reads the state. A {@link Clock} ties time 0 to the calendar.
 *
 * <p>{@link Feature} names each part of the format that a method must opt in to.
 */
@NullMarked
package org.sluice.internal.model;

import org.jspecify.annotations.NullMarked;
