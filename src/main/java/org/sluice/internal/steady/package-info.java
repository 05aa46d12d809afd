/** The steady state of a model whose rates are constant: traffic equations and product forms. */
@NullMarked
package org.sluice.internal.steady;

import org.jspecify.annotations.NullMarked;
