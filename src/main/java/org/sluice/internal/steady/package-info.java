/**
 * The steady state of a network with constant rates, and whether it is exact.
 *
 * <p>{@code SteadySolver} first finds the fluid's {@code Equilibrium}: by {@code GaussSeidel} for
 * open networks of single servers, else by {@code Continuation}, or by one of {@code
 * BasicNetwork}'s published iterations if the user names it. {@code ProductForm} then looks for a
 * {@code Theorem} that makes those means exact, with {@code BagBalance} checking the transitions.
 * Where {@code Conservation} finds that totals are kept, {@code Convolution} conditions the product
 * form on them. The result is a {@code Steady}, whose {@code Basis} names the theorem or the
 * condition that failed.
 *
 * <p>{@code OwnLengths} and {@code OrderedStations} reduce some further models to that case or to
 * classical formulas, and {@code LoyalFormulas} has the closed forms of cycles under deadlines.
 */
@NullMarked
package org.sluice.internal.steady;

import org.jspecify.annotations.NullMarked;
