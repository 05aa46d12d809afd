/**
 * Charts: one plain description, the classes that build it, and the painter of its pictures.
 *
 * <p>A {@link Figure} is a grid of {@link Panel}s. A panel has two axes ({@link ChartAxis}, each
 * with a {@link AxisScale}), and either {@link Layer}s or a {@link HeatMap}. A layer is a curve, a
 * set of marks, a band or a level, drawn with a {@link Pen}. These records hold numbers and whole
 * names, and know nothing of pixels or fonts.
 *
 * <p>Each class whose name ends in {@code Chart} turns one kind of result into a figure. {@link
 * RunPanels} defines every panel of a run: {@link TrajectoryChart} picks the most telling for the
 * picture, and {@code report.html} sends them to the pages, which draw them with uPlot.
 *
 * <p>{@link FigurePainter} lays a figure out on any {@code Graphics2D}: an image for PNG, or {@link
 * SvgGraphics}. XChart draws each panel's layers, through {@link XChartPlot}. XChart can write text
 * only as outlines, and ticks only at round numbers, so {@link PanelPainter} draws the axes, and
 * every word is a {@link Label}, which is measured and shortened to fit.
 *
 * <p>{@link SignGraph} is a graph and no chart. It writes its own SVG, which needs no font.
 */
@NullMarked
package org.sluice.internal.report.chart;

import org.jspecify.annotations.NullMarked;
