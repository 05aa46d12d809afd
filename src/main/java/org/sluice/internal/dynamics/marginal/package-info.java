/** Each queue's own forward equations, driven by the expected flows from the others. */
@NullMarked
package org.sluice.internal.dynamics.marginal;

import org.jspecify.annotations.NullMarked;
