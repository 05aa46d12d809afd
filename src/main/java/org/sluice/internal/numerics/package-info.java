/**
 * Integration with Hipparchus: the steppers, the choice between them, and dense output. Knows no
 * queues.
 */
@NullMarked
package org.sluice.internal.numerics;

import org.jspecify.annotations.NullMarked;
