/** The forward equations of the whole Markov chain, truncated with a bound on what is lost. */
@NullMarked
package org.sluice.internal.methods.exact;

import org.jspecify.annotations.NullMarked;
