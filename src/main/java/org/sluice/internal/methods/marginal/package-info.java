/** Each queue's own forward equations, driven by the expected flows from the others. */
@NullMarked
package org.sluice.internal.methods.marginal;

import org.jspecify.annotations.NullMarked;
