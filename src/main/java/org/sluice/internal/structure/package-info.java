/** The signs of the fluid Jacobian over all states, and what they guarantee. */
@NullMarked
package org.sluice.internal.structure;

import org.jspecify.annotations.NullMarked;
