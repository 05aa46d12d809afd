/** Questions that take many runs: sweeps, thresholds, sensitivities and fits. */
@NullMarked
package org.sluice.internal.study;

import org.jspecify.annotations.NullMarked;
