/** A model solved over a grid of parameter values. */
@NullMarked
package org.sluice.internal.study.sweep;

import org.jspecify.annotations.NullMarked;
