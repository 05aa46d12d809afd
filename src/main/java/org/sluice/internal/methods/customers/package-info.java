/** A definite state with its customers one by one, which simulation and the exact chain share. */
@NullMarked
package org.sluice.internal.methods.customers;

import org.jspecify.annotations.NullMarked;
