/** Sparse linear algebra without fill-in, so that hubs and long-range edges cost nothing extra. */
@NullMarked
package org.sluice.internal.numerics.linear;

import org.jspecify.annotations.NullMarked;
