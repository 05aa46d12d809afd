/**
 * The server behind {@code sluice explore}. Neither its classes nor its routes are API.
 *
 * <p>{@link Explorer} listens on the loopback address, and lets in only what {@link AccessControl}
 * allows. A GET is for one of the page's {@link Assets}. A POST is a {@link Question}, which holds
 * the whole model, so the server keeps no state that a page needs. {@link Jobs} runs each question
 * within the {@link Limits}, and cancels the same page's earlier ones.
 *
 * <p>{@link Answers} reads the model through its {@link Source}, a file or an example, and solves
 * it through the public API alone. {@link Sliders} and {@link Slots} tell the page each parameter's
 * range and its place in the text, and {@link Downloads} packs a run's files. The outcome is a
 * {@link Reply}, or a {@link Refusal} with its HTTP status.
 */
@NullMarked
package org.sluice.cli.explore;

import org.jspecify.annotations.NullMarked;
