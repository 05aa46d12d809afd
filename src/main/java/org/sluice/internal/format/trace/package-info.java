/** Measurements over time: their times, their series, and the rate that they give. */
@NullMarked
package org.sluice.internal.format.trace;

import org.jspecify.annotations.NullMarked;
