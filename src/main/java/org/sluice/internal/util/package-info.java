/**
 * Small tools that know nothing of queues.
 *
 * <p>{@link Ints}, {@link Doubles}, {@link Buckets} and {@link Graph} keep large networks in flat
 * arrays. {@link Parallel} runs separate tasks and {@link ParallelLoop} splits one loop, both with
 * results that do not depend on the number of threads. {@link Ceiling} and {@link Memory} refuse
 * work before it starts, while {@link Work} and {@link Cancellation} end it on the way. {@link
 * Words} puts numbers and users' text into messages.
 */
@NullMarked
package org.sluice.internal.util;

import org.jspecify.annotations.NullMarked;
