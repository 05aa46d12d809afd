/** Models of the Java Modelling Tools (.jsimg) as Sluice models. */
@NullMarked
package org.sluice.internal.format.jmt;

import org.jspecify.annotations.NullMarked;
