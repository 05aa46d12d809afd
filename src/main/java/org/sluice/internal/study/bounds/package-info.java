/**
 * Curves that enclose the fluid for every value of some uncertain parameters.
 *
 * <p>{@link UncertainDrift} reads the table of terms with a range for each {@link Coefficient}, and
 * {@link UncertainTables} does so for tables of steps. An {@link Embedding} integrates a lower and
 * an upper copy of the fluid over one {@link Box} of parameters, which gives an {@link Envelope}.
 * {@link BoundsSearch} halves the boxes until the envelope is near what real runs reach.
 */
@NullMarked
package org.sluice.internal.study.bounds;

import org.jspecify.annotations.NullMarked;
