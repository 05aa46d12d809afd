/** Arithmetic written by users. An expression is data: it reaches nothing but its own names. */
@NullMarked
package org.sluice.internal.expression;

import org.jspecify.annotations.NullMarked;
