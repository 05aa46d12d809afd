/**
 * The Java API of Sluice. This package and {@code org.sluice.error} are promised; no other is.
 *
 * <p>Start at {@link org.sluice.Network}, a valid and immutable model that is read from a file,
 * parsed from text or made by a {@link org.sluice.NetworkBuilder}. Each question about it is one of
 * its methods, such as {@code run} for the transient behaviour or {@code steady} for the steady
 * state. {@link org.sluice.Options} says how to solve, and mirrors the command line's flags.
 *
 * <p>Every answer is a {@link org.sluice.Result}, with a summary for a person, a JSON document and
 * files, and with accessors for its numbers. A {@link org.sluice.Run} has a {@link
 * org.sluice.QueueRun} for each queue, and an {@link org.sluice.ErrorBound} that says how far to
 * trust it. A {@link org.sluice.Sweep} hands over its rows as they are solved.
 */
@NullMarked
package org.sluice;

import org.jspecify.annotations.NullMarked;
