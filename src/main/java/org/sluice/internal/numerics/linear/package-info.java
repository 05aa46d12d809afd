/**
 * The linear algebra of implicit steps and of Newton's method. Hipparchus has neither GMRES nor an
 * incomplete factorisation.
 *
 * <p>A matrix is described once, as a {@code SparseMatrix.Source} that visits its entries. {@code
 * Triplets} keeps those as a list, {@code SparseMatrix} in compressed rows, and {@code Dense} as a
 * Hipparchus matrix. {@code ShiftedSolver} solves {@code (shift I - J) x = b} by GMRES, with {@code
 * IncompleteLu} as its preconditioner. Where the matrix is only the main part of J, an {@code
 * Operator} gives the exact product.
 */
@NullMarked
package org.sluice.internal.numerics.linear;

import org.jspecify.annotations.NullMarked;
