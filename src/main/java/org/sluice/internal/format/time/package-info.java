/**
 * Dates and times of day as people write them.
 *
 * <p>{@link Timestamps} reads one cell into a {@link Stamp}, under a given {@link DateOrder}: ISO
 * 8601 by {@code java.time}, and other spellings by patterns. {@link TimeRange} splits a cell such
 * as 6AM-7AM into two. A stamp keeps its zone as text, and {@link Zones} resolves that only when
 * rows must be lined up.
 */
@NullMarked
package org.sluice.internal.format.time;

import org.jspecify.annotations.NullMarked;
