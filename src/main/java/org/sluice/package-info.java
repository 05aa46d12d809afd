/**
 * The Java API of Sluice. Start at {@link org.sluice.Network}. This package and {@code
 * org.sluice.error} are promised; {@code org.sluice.internal} is not.
 */
@NullMarked
package org.sluice;

import org.jspecify.annotations.NullMarked;
