/** The methods that follow one mean per queue: fluid, with its switching forms, and corrected. */
@NullMarked
package org.sluice.internal.methods.fluid;

import org.jspecify.annotations.NullMarked;
