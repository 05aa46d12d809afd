/**
 * The fluid form of priorities, weights, blocking, concurrency limits and forks.
 *
 * <p>With these features a queue's mean length does not say how many of its customers are in
 * service. {@link Holds} works that out at each evaluation of the fluid equations, and sets the
 * gates of the drift. It is a list of {@link Part}s, which share a {@link BlockingContext}:
 *
 * <ul>
 *   <li>{@link SharePart} divides a group's servers by pre-emptive priority or by weights, from the
 *       lengths alone.
 *   <li>{@link PoolPart} gives them out in order of arrival, or by priority without pre-emption.
 *   <li>{@link AdmissionPart} admits blocked customers, and those at the entrance of a limited
 *       group.
 *   <li>{@link ForkPart} releases a fork's customers as the {@link Tasks} of its branches end.
 * </ul>
 *
 * <p>Wherever several classes wait in one line, an {@link AdmissionOde} keeps the number of each as
 * further components of the state, and a {@link LineProfile} keeps their order.
 */
@NullMarked
package org.sluice.internal.methods.holding;

import org.jspecify.annotations.NullMarked;
