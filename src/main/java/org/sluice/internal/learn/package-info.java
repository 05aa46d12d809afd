/** Supervised learning in a G-network: Nesti, chapter 3. */
@NullMarked
package org.sluice.internal.learn;

import org.jspecify.annotations.NullMarked;
