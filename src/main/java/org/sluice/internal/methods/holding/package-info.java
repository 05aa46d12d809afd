/** The fluid form of priorities, weights, blocking, limits and forks. */
@NullMarked
package org.sluice.internal.methods.holding;

import org.jspecify.annotations.NullMarked;
