/** An ensemble of sample paths, event by event, and customer by customer where that matters. */
@NullMarked
package org.sluice.internal.methods.simulation;

import org.jspecify.annotations.NullMarked;
