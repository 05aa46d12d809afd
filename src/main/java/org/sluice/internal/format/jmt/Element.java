package org.sluice.internal.format.jmt;

import java.io.IOException;
import java.io.StringReader;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import javax.xml.XMLConstants;
import javax.xml.parsers.ParserConfigurationException;
import javax.xml.parsers.SAXParserFactory;
import org.jspecify.annotations.Nullable;
import org.sluice.error.InputException;
import org.sluice.internal.format.text.Location;
import org.sluice.internal.format.text.Numerals;
import org.sluice.internal.util.Words;
import org.xml.sax.Attributes;
import org.xml.sax.InputSource;
import org.xml.sax.Locator;
import org.xml.sax.SAXException;
import org.xml.sax.SAXParseException;
import org.xml.sax.helpers.DefaultHandler;

/** An XML element that remembers where it stood. */
record Element(
    String tag,
    Map<String, String> attributes,
    List<Element> children,
    StringBuilder content,
    Location at) {
  private static final int MAX_DEPTH = 64;

  /** A document type is refused outright, so no entity is ever expanded or fetched. */
  static Element parse(String text, String file) {
    Element document =
        new Element("", Map.of(), new ArrayList<>(), new StringBuilder(), new Location(file, 1, 1));
    Deque<Element> open = new ArrayDeque<>(List.of(document));
    DefaultHandler handler =
        new DefaultHandler() {
          private @Nullable Locator locator;

          @Override
          public void setDocumentLocator(Locator given) {
            locator = given;
          }

          @Override
          public void startElement(String uri, String local, String tag, Attributes given) {
            Map<String, String> attributes = new HashMap<>();
            for (int k = 0; k < given.getLength(); k++) {
              attributes.put(given.getQName(k), given.getValue(k));
            }
            Location at =
                locator == null
                    ? document.at
                    : new Location(file, locator.getLineNumber(), locator.getColumnNumber());
            if (open.size() > MAX_DEPTH) {
              throw at.error("nested deeper than the limit of " + MAX_DEPTH);
            }
            Element element =
                new Element(tag, attributes, new ArrayList<>(), new StringBuilder(), at);
            open.element().children.add(element);
            open.push(element);
          }

          @Override
          public void endElement(String uri, String local, String tag) {
            open.pop();
          }

          @Override
          public void characters(char[] characters, int start, int length) {
            open.element().content.append(characters, start, length);
          }
        };
    try {
      SAXParserFactory factory = SAXParserFactory.newDefaultInstance();
      factory.setFeature(XMLConstants.FEATURE_SECURE_PROCESSING, true);
      factory.setFeature("http://apache.org/xml/features/disallow-doctype-decl", true);
      factory.newSAXParser().parse(new InputSource(new StringReader(text.stripLeading())), handler);
    } catch (SAXParseException e) {
      String reason = String.valueOf(e.getMessage());
      throw new Location(file, Math.max(1, e.getLineNumber()), Math.max(1, e.getColumnNumber()))
          .error(
              reason.contains("DOCTYPE")
                  ? "a DOCTYPE is refused, because its entities could read other files"
                  : "not valid XML: " + Words.printable(reason));
    } catch (SAXException | ParserConfigurationException | IOException e) {
      throw document.at.error("not valid XML: " + Words.printable(String.valueOf(e.getMessage())));
    }
    return document.children.get(0);
  }

  String attribute(String name) {
    return attributes.getOrDefault(name, "");
  }

  String name() {
    return attribute("name");
  }

  /** The last part of its Java class. */
  String kind() {
    String path = attribute("classPath") + attribute("className");
    return path.substring(path.lastIndexOf('.') + 1);
  }

  List<Element> all(String wanted) {
    return children.stream().filter(child -> child.tag.equals(wanted)).toList();
  }

  Optional<Element> named(String wanted) {
    return children.stream().filter(child -> child.name().equals(wanted)).findFirst();
  }

  Element require(String wanted) {
    return named(wanted).orElseThrow(() -> at.error("the parameter '%s' is missing here", wanted));
  }

  String value() {
    return all("value").isEmpty() ? "" : all("value").get(0).content.toString().strip();
  }

  double number() {
    return finite(name(), value());
  }

  double number(String parameter) {
    return require(parameter).number();
  }

  double numberIn(String attribute, double otherwise) {
    return attribute(attribute).isBlank() ? otherwise : finite(attribute, attribute(attribute));
  }

  private double finite(String what, String text) {
    double number = Numerals.plain(text.strip());
    if (!Double.isFinite(number)) {
      throw at.error("%s is '%s'; it must be a number", what, text);
    }
    return number;
  }

  /** The entries of a list that has one for each class. */
  Map<String, Element> byClass() {
    Map<String, Element> entries = new LinkedHashMap<>();
    for (int k = 1; k < children.size(); k++) {
      if (children.get(k - 1).tag.equals("refClass")) {
        entries.putIfAbsent(children.get(k - 1).content.toString().strip(), children.get(k));
      }
    }
    return entries;
  }

  /** The entry for one class in a setting of this section. */
  Optional<Element> setting(String name, String customerClass) {
    return named(name).map(entries -> entries.byClass().get(customerClass));
  }

  /** The feature is a template for {@link Words#fill}. */
  InputException unsupported(String feature, Object... values) {
    return at.error(feature + " has no equivalent in Sluice", values);
  }

  void refuseIf(boolean used, String feature, Object... values) {
    if (used) {
      throw unsupported(feature, values);
    }
  }
}
