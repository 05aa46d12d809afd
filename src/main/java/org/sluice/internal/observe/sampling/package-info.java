/**
 * Statistics of an ensemble of runs: estimates that use the time between outputs, and error bounds.
 */
@NullMarked
package org.sluice.internal.observe.sampling;

import org.jspecify.annotations.NullMarked;
