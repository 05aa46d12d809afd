package org.sluice.internal.report.chart;

import java.awt.Color;
import java.awt.Dimension;
import java.awt.Graphics2D;
import java.awt.Shape;
import java.awt.Stroke;
import java.awt.geom.Line2D;
import java.awt.geom.Path2D;
import java.io.StringWriter;
import java.util.Locale;
import java.util.function.Consumer;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import org.apache.batik.svggen.DOMGroupManager;
import org.apache.batik.svggen.SVGGeneratorContext;
import org.apache.batik.svggen.SVGGraphics2D;
import org.apache.batik.svggen.SVGGraphics2DIOException;
import org.jspecify.annotations.Nullable;
import org.w3c.dom.Document;
import org.w3c.dom.Element;

/**
 * Batik's SVG canvas, with two additions. Text keeps its anchor, so that it stays in place in the
 * viewer's own font. And the segments that XChart draws one by one are joined into one path, since
 * an element for each would be slow and large.
 */
final class SvgGraphics extends SVGGraphics2D {
  /** Segments that are not yet written, and the pen that they share. */
  private record Pending(Path2D path, Color colour, Stroke stroke) {}

  private @Nullable Pending pending;

  private SvgGraphics(SVGGeneratorContext context) {
    super(context, false);
  }

  /** The SVG of a painting. One is made at a time, since Batik's number formats are shared. */
  static synchronized String document(int width, int height, Consumer<Graphics2D> painting) {
    try {
      Document dom = DocumentBuilderFactory.newDefaultInstance().newDocumentBuilder().newDocument();
      SVGGeneratorContext context = SVGGeneratorContext.createDefault(dom);
      context.setPrecision(2);
      context.setComment(null);
      // Batik's default font has a misspelt name, for which Java would search every font file.
      context.setGraphicContextDefaults(new SVGGeneratorContext.GraphicContextDefaults());
      context.getGraphicContextDefaults().setFont(Label.TICK);
      SvgGraphics graphics = new SvgGraphics(context);
      graphics.setSVGCanvasSize(new Dimension(width, height));
      painting.accept(graphics);
      graphics.flush();
      Element root = graphics.getRoot();
      root.setAttribute("viewBox", "0 0 " + width + " " + height);
      StringWriter text = new StringWriter();
      graphics.stream(root, text, false, false);
      // Batik begins with a DOCTYPE, whose address some XML parsers would fetch.
      return text.getBuffer().substring(text.getBuffer().indexOf("<svg"));
    } catch (ParserConfigurationException | SVGGraphics2DIOException e) {
      throw new IllegalStateException(e);
    }
  }

  void write(String text, double x, double y, Label.Anchor anchor) {
    if (text.isEmpty()) {
      return;
    }
    flush();
    Element element = getDOMFactory().createElementNS(SVG_NAMESPACE_URI, SVG_TEXT_TAG);
    element.setAttribute("x", generatorCtx.doubleString(x));
    element.setAttribute("y", generatorCtx.doubleString(y));
    element.setAttribute("text-anchor", anchor.name().toLowerCase(Locale.ROOT));
    element.setTextContent(text);
    domGroupManager.addElement(element, DOMGroupManager.FILL);
  }

  @Override
  public void draw(Shape shape) {
    if (!(shape instanceof Line2D line)) {
      flush();
      super.draw(shape);
      return;
    }
    if (pending == null
        || !pending.colour.equals(getColor())
        || !pending.stroke.equals(getStroke())) {
      flush();
      pending = new Pending(new Path2D.Double(), getColor(), getStroke());
    }
    pending.path.append(line, line.getP1().equals(pending.path.getCurrentPoint()));
  }

  @Override
  public void fill(Shape shape) {
    flush();
    super.fill(shape);
  }

  /** XChart ends each plot by restoring the clip. */
  @Override
  public void setClip(@Nullable Shape clip) {
    flush();
    super.setClip(clip);
  }

  private void flush() {
    if (pending != null) {
      Color colour = getColor();
      Stroke stroke = getStroke();
      setColor(pending.colour);
      setStroke(pending.stroke);
      super.draw(pending.path);
      pending = null;
      setColor(colour);
      setStroke(stroke);
    }
  }
}
