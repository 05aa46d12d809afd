/** Runs a sweep's points on Apache Spark. Internal: reach it through {@code sweep --spark}. */
@NullMarked
package org.sluice.spark;

import org.jspecify.annotations.NullMarked;
