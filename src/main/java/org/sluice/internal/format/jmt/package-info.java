/**
 * Imports the models of the Java Modelling Tools (.jsimg). What has no equivalent is refused by
 * name, and an approximation is a warning.
 *
 * <p>{@link JmtImport} reads the XML into {@link Element elements}, and each node into a {@link
 * Station}. One class at one node is a {@link Spot}, which becomes one queue of the {@link Draft}.
 * {@link Paths} makes the queues that customers can reach, with each one's {@link Timing}, along
 * the {@link Routes} that remain once routers and class switches are resolved. {@link Sharing} then
 * gives out each node's servers and capacity, {@link Regions} adds finite capacity regions, and
 * {@link PetriNet} transitions. The draft goes through the same readers as any model.
 */
@NullMarked
package org.sluice.internal.format.jmt;

import org.jspecify.annotations.NullMarked;
