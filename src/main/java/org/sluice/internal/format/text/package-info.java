/**
 * Text as people save it. Nothing here knows about queues.
 *
 * <p>{@link TextFile} turns bytes into characters. {@link YamlReader} turns those into a tree of
 * {@link Node nodes}, which code can also build from maps and lists, and which {@link YamlWriter}
 * prints. Every node has a {@link Location}, and {@link Problems} gathers the faults at such places
 * into one message. {@link Numerals} reads numbers with either decimal mark.
 */
@NullMarked
package org.sluice.internal.format.text;

import org.jspecify.annotations.NullMarked;
