/**
 * One class for each feature of the format, which says what the feature means as state and events.
 *
 * <p>{@link Lowerings} lists them in order. Each notes where the model uses its feature, and gives
 * its own events. It may also wrap the admission to a queue, or what follows a service, around what
 * the classes before it made. {@link Balking} is a short example.
 */
@NullMarked
package org.sluice.internal.process.lowering;

import org.jspecify.annotations.NullMarked;
