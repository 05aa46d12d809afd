package org.sluice.internal.format.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.apache.commons.csv.CSVFormat;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Sheet;
import org.dhatim.fastexcel.reader.SheetVisibility;
import org.sluice.error.InputException;
import org.sluice.internal.format.text.Location;
import org.sluice.internal.format.text.TextFile;
import org.sluice.internal.format.time.Stamp;
import org.sluice.internal.util.Words;

/** Turns a sheet of an .xlsx file into CSV text, line for row, so that one reader serves both. */
final class Workbook {
  static final int MAX_UNPACKED = 256 << 20;
  private static final int MAX_PARTS = 10_000;
  private static final int MAX_ROWS = 1 << 20;
  private static final String TOO_LARGE =
      "the workbook unpacks to more than the limit of 256 MB or 10,000 parts; save the sheet as"
          + " CSV";

  /**
   * What a number format shows literally: quoted text, an escaped character, a colour or locale.
   */
  private static final Pattern LITERAL =
      Pattern.compile("\"[^\"]*\"|[\\\\_*].|\\[(?![hms]+])[^]]*]|general|am/pm");

  private static final Pattern NUMBER_CELL = Pattern.compile("(?m)(^|,)\"?\\d");

  private final Location start;
  private final StringBuilder text = new StringBuilder();
  private int line = 1;
  private final Map<String, Kind> formats = new HashMap<>();

  /** Whether it was written by a program that works out no formula, and saves 0 for each. */
  private boolean uncalculated;

  private LocalDate dayZero = Stamp.SERIAL_ZERO;

  private Workbook(TextFile file) {
    start = file.start();
  }

  /**
   * The file as text. A sheet that is not named is the one called {@code usual} if there is one,
   * and else the first.
   */
  static TextFile asText(TextFile file, String sheet, String usual) {
    Workbook workbook = new Workbook(file);
    if (!file.format().equals(TextFile.ZIP)) {
      file.requireText();
      if (!sheet.isEmpty()) {
        throw workbook.start.error("a sheet is named, but this is not an .xlsx workbook");
      }
      return file;
    }
    byte[] packed = file.loaded(MAX_UNPACKED, TOO_LARGE).bytes();
    try {
      workbook.read(workbook.transitional(packed), sheet, usual);
    } catch (InputException e) {
      throw e;
    } catch (IOException | RuntimeException e) {
      // The library reports damage by whichever exception its parser meets.
      throw workbook.start.error(
          "the workbook is damaged and cannot be read; save it again as .xlsx or as CSV");
    }
    return TextFile.of(file.name(), workbook.text.toString().getBytes(UTF_8));
  }

  /**
   * The workbook in the form that the library reads: with the transitional namespaces of ECMA-376
   * for the strict ones, and ISO dates as text. It counts what really unpacks, since the sizes that
   * a zip file declares may be false.
   */
  private byte[] transitional(byte[] packed) throws IOException {
    ByteArrayOutputStream repacked = new ByteArrayOutputStream();
    try (ZipFile zip = ZipFile.builder().setByteArray(packed).get();
        ZipOutputStream out = new ZipOutputStream(repacked)) {
      out.setLevel(Deflater.BEST_SPEED);
      List<ZipArchiveEntry> parts = Collections.list(zip.getEntries());
      if (parts.size() > MAX_PARTS
          || parts.stream().mapToDouble(ZipArchiveEntry::getSize).sum() > MAX_UNPACKED) {
        throw start.error(TOO_LARGE);
      }
      if (parts.stream().noneMatch(part -> part.getName().matches("(?i).*workbook\\d*\\.xml"))) {
        throw start.error(
            "this is a zip file but not an .xlsx workbook; unpack it, or save it as .xlsx or as"
                + " CSV");
      }
      int left = MAX_UNPACKED;
      for (ZipArchiveEntry part : parts) {
        String xml;
        try (InputStream in = zip.getInputStream(part)) {
          xml = new String(in.readNBytes(left + 1), StandardCharsets.ISO_8859_1);
        }
        left -= xml.length();
        if (left < 0) {
          throw start.error(TOO_LARGE);
        }
        uncalculated |=
            part.getName().endsWith("/workbook.xml") && xml.contains("fullCalcOnLoad=\"1\"");
        out.putNextEntry(new ZipEntry(part.getName()));
        out.write(
            xml.replace(
                    "purl.oclc.org/ooxml/officeDocument/",
                    "schemas.openxmlformats.org/officeDocument/2006/")
                .replace(" t=\"d\"", " t=\"str\"")
                .getBytes(StandardCharsets.ISO_8859_1));
      }
    }
    return repacked.toByteArray();
  }

  private void read(byte[] packed, String name, String usual) throws IOException {
    try (ReadableWorkbook book =
        new ReadableWorkbook(new ByteArrayInputStream(packed), new ReadingOptions(true, true))) {
      dayZero = book.isDate1904() ? LocalDate.of(1904, 1, 1) : dayZero;
      List<Sheet> sheets = book.getSheets().toList();
      List<String> names = sheets.stream().map(Sheet::getName).toList();
      String wanted = (name.isEmpty() ? usual : name).strip();
      Sheet sheet =
          Stream.concat(
                  sheets.stream().filter(own -> own.getName().strip().equalsIgnoreCase(wanted)),
                  sheets.stream()
                      .filter(
                          own -> name.isEmpty() && own.getVisibility() == SheetVisibility.VISIBLE))
              .findFirst()
              .orElseThrow(
                  () ->
                      start.error("there is no sheet '%s'; %s", name, Words.suggest(name, names)));
      try (Stream<org.dhatim.fastexcel.reader.Row> rows = sheet.openStream()) {
        rows.forEach(this::append);
      }
      if (names.size() > 1
          && !sheet.getName().strip().equalsIgnoreCase(wanted)
          && !NUMBER_CELL.matcher(text).find()) {
        throw start.error(
            "the first sheet has no numbers; name one of %s with `sheet`", Words.list(names, 10));
      }
    }
  }

  private void append(org.dhatim.fastexcel.reader.Row row) {
    for (; line < Math.min(MAX_ROWS, row.getRowNum()); line++) {
      text.append('\n');
    }
    for (Cell cell : row) {
      String value = cell == null ? "" : value(cell).replace('\n', ' ').replace('\r', ' ');
      text.append(value.isEmpty() ? "" : CSVFormat.DEFAULT.format(value)).append(',');
      // One shared string may stand in any number of cells.
      if (text.length() > MAX_UNPACKED) {
        throw start.error(TOO_LARGE);
      }
    }
    text.append('\n');
    line++;
  }

  private String value(Cell cell) {
    if (uncalculated && cell.getFormula() != null && "0".equals(cell.getRawValue())) {
      return "=" + cell.getFormula();
    }
    if (cell.getValue() instanceof BigDecimal number) {
      return number(number.doubleValue(), format(cell));
    }
    String shown =
        cell.getValue() == null
            ? Objects.requireNonNullElse(cell.getRawValue(), "")
            : cell.getValue().toString();
    // A formula whose result was never saved stays in view, and is an error where it is read.
    return cell.getFormula() != null && cell.getValue() == null && shown.isEmpty()
        ? "=" + cell.getFormula()
        : shown;
  }

  private Kind format(Cell cell) {
    int id = Objects.requireNonNullElse(cell.getDataFormatId(), 0);
    String format = cell.getDataFormatString();
    // ECMA-376, 18.8.30: these built-in formats are dates whose pattern depends on the locale.
    if (format == null) {
      return (id >= 27 && id <= 36) || (id >= 50 && id <= 58) ? Kind.DATE_AND_TIME : Kind.NUMBER;
    }
    return formats.computeIfAbsent(format, Workbook::kindOf);
  }

  private static Kind kindOf(String format) {
    String codes = LITERAL.matcher(format.toLowerCase(Locale.ROOT)).replaceAll("");
    boolean timed = codes.contains("h") || codes.contains("s");
    if (codes.contains("y") || codes.contains("d") || (codes.contains("m") && !timed)) {
      return timed ? Kind.DATE_AND_TIME : Kind.DATE;
    }
    if (!timed) {
      return Kind.NUMBER;
    }
    return codes.contains("[") ? Kind.TIME_OF_DAY : Kind.DATE_AND_TIME;
  }

  private String number(double value, Kind format) {
    if (format == Kind.NUMBER || !(value >= 0 && value < 2e6)) {
      String digits =
          Double.isFinite(value)
              ? BigDecimal.valueOf(value).stripTrailingZeros().toPlainString()
              : "";
      // Three decimals could pass for grouped thousands.
      return digits.length() > 4 && digits.charAt(digits.length() - 4) == '.'
          ? digits + "0"
          : digits;
    }
    Duration time = Duration.ofMillis(Math.round(value * 86_400_000));
    // Times of day that run past midnight count on from 1, which no real date is near.
    if (format == Kind.TIME_OF_DAY || value < 61) {
      return String.format(Locale.ROOT, "%02d", time.toHours())
          + LocalTime.MIDNIGHT.plus(time).toString().substring(2);
    }
    LocalDateTime moment = dayZero.atStartOfDay().plus(time);
    boolean dateAlone = format == Kind.DATE && moment.toLocalTime().equals(LocalTime.MIDNIGHT);
    return dateAlone ? moment.toLocalDate().toString() : moment.toString().replace('T', ' ');
  }
}
