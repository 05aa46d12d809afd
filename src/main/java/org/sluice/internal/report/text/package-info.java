/**
 * Every sentence and table for a person.
 *
 * <p>A class named {@code ...Text} lays out one result for a terminal. One named {@code ...Wording}
 * holds sentences and tables that the terminal, the page and the charts share: {@code Headline}
 * picks the one finding of a run, and {@code RunWording}, {@code WaitWording} and {@code
 * LoopWording} describe its lengths, its waits and its clients. {@code FaultWording} and {@code
 * FindingWording} word the typed outcomes of the numerical code, and are the only place where those
 * meet the names of flags.
 *
 * <p>{@code Text} wraps paragraphs and formats numbers, {@code Grid} describes a table by its
 * columns, and {@code Units} and {@code ClockFace} give times in the model's own unit and on its
 * clock. {@code Notation} prints formulas, for {@code EquationsText} and {@code EquationsPython}.
 *
 * <p>A user's text is only ever an argument of a format, never the format itself, and is made
 * printable where a paragraph or a table is laid out.
 */
@NullMarked
package org.sluice.internal.report.text;

import org.jspecify.annotations.NullMarked;
