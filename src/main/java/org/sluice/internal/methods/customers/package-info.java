/**
 * A definite state of the network, customer by customer, which simulation and the exact chain
 * share.
 *
 * <p>{@link CustomerState} is the machine that the process's interpreter drives. It keeps every
 * queue's length and, only where a feature needs it, a {@link Line} of {@link Customer}s: a {@link
 * WaitingRoom}, and a {@link CustomerHeap} each for the ends of services and of patience. A
 * subclass supplies the random choices and hears of each change. Simulation draws the choices, and
 * the exact chain enumerates them.
 *
 * <p>Where queues hold each other up, {@link BlockedCustomers} keeps those who are blocked, wait at
 * an entrance or wait at a fork, and says whose turn has come. A {@link ServerPool} gives a group's
 * servers out among its lines, and {@link DeadlockSearch} finds the customers who can never move.
 * {@link StateCodec} writes all this as a canonical list of numbers, which names a state of the
 * chain.
 */
@NullMarked
package org.sluice.internal.methods.customers;

import org.jspecify.annotations.NullMarked;
