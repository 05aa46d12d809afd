/** The process as products of one-queue kernels: the form that every mean-field method reads. */
@NullMarked
package org.sluice.internal.equations;

import org.jspecify.annotations.NullMarked;
