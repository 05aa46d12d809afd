package org.sluice.internal.report.chart;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.awt.image.BufferedImage;
import java.io.StringReader;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.sluice.Fixtures;
import org.sluice.internal.model.Model;
import org.w3c.dom.Element;
import org.w3c.dom.NodeList;
import org.xml.sax.InputSource;

class FigureTest {
  private static final double[] X = {0, 5, 10};
  private static final int WHITE = 0xffffffff;

  private static Panel panel(Layer... layers) {
    return new Panel(
        "q", "", ChartAxis.between("x", 0, 10), ChartAxis.fromZero("y"), List.of(layers));
  }

  private static Layer line(double... y) {
    return Layer.of("curve", Colour.BLUE.line(), X, y);
  }

  private static List<Element> elements(Figure figure, String tag) throws Exception {
    NodeList found =
        DocumentBuilderFactory.newInstance()
            .newDocumentBuilder()
            .parse(new InputSource(new StringReader(figure.svg())))
            .getElementsByTagName(tag);
    return IntStream.range(0, found.getLength()).mapToObj(k -> (Element) found.item(k)).toList();
  }

  @Test
  void svgKeepsNamesAsTextAndNamesNoOtherFile() throws Exception {
    String name = "</text><script>&\"B\u00fcro\" ]]>";
    Layer layer = Layer.of(name, Colour.RED.line(), X, X);
    Figure figure = new Figure(name + "\u0007", "", List.of(panel(layer)));
    assertThat(elements(figure, "text"))
        .map(Element::getTextContent)
        .contains(name + " ", name, "q", "x", "y", "10");
    assertThat(elements(figure, "script")).isEmpty();
    assertThat(figure.svg()).doesNotContain("DOCTYPE");
  }

  @Test
  void aCurveIsOnePathWithABreakAtEachMissingValue() throws Exception {
    double[] x = {0, 1, 2, 3, 4, 5, 6};
    double[] y = {0, 1, 2, Double.POSITIVE_INFINITY, 1, 2, Double.NaN};
    Figure figure = new Figure("", "", List.of(panel(Layer.of("", Colour.RED.line(), x, y))));
    assertThat(elements(figure, "path"))
        .filteredOn(path -> path.getParentNode().getNodeName().equals("g"))
        .map(path -> path.getAttribute("d").replaceAll("[^A-Z]", ""))
        .endsWith("MLLML");
  }

  private static boolean has(BufferedImage image, int x, int y, int rgb) {
    return (image.getRGB(x, y) & 0xffffff) == rgb;
  }

  /** XChart places the marks, and the painter the ticks: they must agree. */
  @Test
  void aMarkStandsWhereTheTicksOfItsValuesCross() throws Exception {
    for (AxisScale scale : List.of(new AxisScale.Linear(), new AxisScale.Logarithmic())) {
      ChartAxis x = new ChartAxis("", 1, 100, true, scale);
      List<Layer> mark = List.of(Layer.mark("", Colour.GREEN, 20, 0.8));
      Figure figure =
          new Figure("", "", List.of(new Panel("", "", x, ChartAxis.between("", 0, 1), mark)));
      BufferedImage image = figure.image();
      int[] green =
          IntStream.range(0, image.getWidth() * image.getHeight())
              .filter(k -> has(image, k % 1200, k / 1200, Colour.GREEN.rgb))
              .toArray();
      assertThat(IntStream.of(green).average().orElseThrow() / 1200)
          .isCloseTo(place(figure, "0.8")[1] - 4, within(1.0));
      assertThat(IntStream.of(green).map(k -> k % 1200).average().orElseThrow())
          .isCloseTo(place(figure, "20")[0], within(1.0));
    }
  }

  /** Where a text is anchored. Its transforms, and its groups', must only move it. */
  private static double[] place(Figure figure, String label) throws Exception {
    Element text =
        elements(figure, "text").stream()
            .filter(own -> own.getTextContent().equals(label))
            .findFirst()
            .orElseThrow();
    double[] place = {
      Double.parseDouble(text.getAttribute("x")), Double.parseDouble(text.getAttribute("y"))
    };
    for (Element part = text;
        !part.getTagName().equals("svg");
        part = (Element) part.getParentNode()) {
      Matcher move =
          Pattern.compile("([-\\d.]+),([-\\d.]+)\\)").matcher(part.getAttribute("transform"));
      while (move.find()) {
        place[0] += Double.parseDouble(move.group(1));
        place[1] += Double.parseDouble(move.group(2));
      }
    }
    return place;
  }

  @Test
  void nothingReachesTheSideOfAPanel() {
    String wide = "W".repeat(80);
    Model model =
        Fixtures.compile("{time_unit: d, clock: '2025-12-04 00:00', queues: {a: {service: 1}}}")
            .model();
    Layer huge = Layer.of(wide, Colour.RED.line(), X, new double[] {0, 1, 7.5e11});
    ChartAxis names = ChartAxis.categories(wide, List.of(wide, wide, wide));
    HeatMap map = new HeatMap(new double[][] {{1e-7, 0, 2e-7}, X, X}, HeatMap.Scale.SIGNS);
    List<Panel> panels =
        List.of(
            new Panel(
                wide, wide, ChartAxis.time(model, 28), ChartAxis.fromZero(wide), List.of(huge)),
            new Panel(wide, "", names, names, List.of(), map),
            new Panel("", wide, ChartAxis.between(wide, 0, 1e11), names, List.of(huge)));
    for (int first = 0; first < panels.size(); first++) {
      // Alone in a row of three, a panel has nothing beyond its own third to hide a spill.
      BufferedImage image = new Figure(wide, wide, 3, List.of(panels.get(first))).image();
      for (int y = 0; y < image.getHeight(); y++) {
        for (int x : y < 64 ? new int[] {0, 1199} : new int[] {0, 399, 400}) {
          assertThat(image.getRGB(x, y)).as("panel %d at %d, %d", first, x, y).isEqualTo(WHITE);
        }
      }
    }
  }

  @Test
  void aLongHeadingLosesItsSubjectBeforeItsCaption() {
    Label label = Label.heading("warehouse ".repeat(9), "peak 6.26", Label.HEADING, 300);
    assertThat(label.text()).startsWith("warehouse").endsWith("...: peak 6.26");
    assertThat(label.width()).isBetween(280.0, 300.0);
  }

  @Test
  void aLevelFarAboveTheCurvesIsLeftOut() {
    Layer curve = line(0, 2, 1);
    assertThat(panel(curve, Layer.level("near", Colour.INK.dashed(), 39)).top()).isEqualTo(39);
    Panel far = panel(curve, Layer.level("far", Colour.INK.dashed(), 41)).fitted();
    assertThat(far.y().high()).isEqualTo(2);
    assertThat(far.layers()).containsExactly(curve);
  }

  @Test
  void panelsShareAScaleUnlessItWouldFlattenThem() {
    List<Panel> panels =
        DoubleStream.of(1, 60, 9, 12).mapToObj(top -> panel(line(0, top, 0))).toList();
    assertThat(Panel.onOneScale(panels)).map(Panel::top).containsExactly(1.0, 60.0, 9.0, 60.0);
  }

  @Test
  void anEmptyPanelIsDroppedUnlessAllAre() {
    Panel empty = panel(line(Double.NaN, Double.NaN, Double.NaN));
    Panel full = panel(line(1, 2, 3));
    assertThat(new Figure("", "", List.of(empty, full)).panels()).containsExactly(full);
    assertThat(new Figure("", "", List.of(empty)).svg()).contains(">q<");
  }

  @Test
  void aSignedMapShowsTheSmallestEntryApartFromZero() {
    HeatMap map = new HeatMap(new double[][] {{-4, 0}, {1e-6, 1}}, HeatMap.Scale.SIGNS);
    ChartAxis range = map.range();
    assertThat(List.of(range.low(), range.high())).containsExactly(-4.0, 4.0);
    assertThat(map.colour(range.fraction(1e-6)).getRed())
        .isLessThan(map.colour(range.fraction(0)).getRed() - 20);
  }
}
