/** The parameter value at which a condition on a run flips. */
@NullMarked
package org.sluice.internal.study.threshold;

import org.jspecify.annotations.NullMarked;
