/**
 * What all methods share: their contract, their result, and how a solution is sampled and measured.
 */
@NullMarked
package org.sluice.internal.methods;

import org.jspecify.annotations.NullMarked;
