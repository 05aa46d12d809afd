/** How long customers wait and stay, and what an ODE can say of that. */
@NullMarked
package org.sluice.internal.observe.waits;

import org.jspecify.annotations.NullMarked;
