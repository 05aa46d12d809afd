/**
 * The joint distribution of each linked pair of queues, with other neighbours acting through
 * conditional expectations.
 */
@NullMarked
package org.sluice.internal.methods.pair;

import org.jspecify.annotations.NullMarked;
