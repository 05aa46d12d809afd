package org.sluice.internal.report.data;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.sluice.error.InputException;
import org.sluice.internal.format.text.Numerals;
import org.sluice.internal.outcome.Failure;
import org.sluice.internal.outcome.Finding;
import org.sluice.internal.report.text.SweepRow;
import org.sluice.internal.structure.Monotonicity;
import org.sluice.internal.study.StudyFinding;
import org.sluice.internal.study.sweep.Axis;
import org.sluice.internal.study.sweep.Revisions;
import org.sluice.internal.study.sweep.SweepJob;

/**
 * The rows of a sweep on their way to sweep.csv. They go to sweep.csv.partial, beside a fingerprint
 * of the sweep and the revisions of its numbers, so that an interrupted one goes on from its last
 * whole point.
 */
public final class SweepJournal implements AutoCloseable {
  public static final String WHOLE = "sweep.csv";

  private static final String PARTIAL = WHOLE + ".partial";

  /** So many characters may wait to be written. */
  private static final int MAX_PENDING = 1 << 16;

  private final SweepJob job;
  private final Path folder;
  private final Path partial;
  private final Path fingerprint;
  private final List<String> identity;
  private final FileChannel channel;
  private final StringBuilder pending = new StringBuilder();

  /** The cells of the queues' names. */
  private final Map<String, String> cells = new HashMap<>();

  private long flushed = System.nanoTime();

  public SweepJournal(SweepJob job, Path folder) throws IOException {
    this.job = job;
    this.folder = folder;
    partial = folder.resolve(PARTIAL);
    fingerprint = folder.resolve(PARTIAL + ".id");
    Files.createDirectories(folder);
    identity = List.of(job.fingerprint(), Revisions.of(job));
    if (!Files.exists(partial)) {
      Files.write(fingerprint, identity);
    } else if (holds(folder, job)) {
      migrate(SweepJob.LEADING);
      migrate(job.measures().size());
    } else {
      throw new InputException(
          partial
              + " is an unfinished sweep of a different model, grid or method, so it cannot be"
              + " resumed; delete it, or choose another --out");
    }
    channel = FileChannel.open(partial, CREATE, READ, WRITE);
  }

  /** Whether the folder holds an unfinished sweep of just this job. */
  public static boolean holds(Path folder, SweepJob job) {
    try {
      Path id = folder.resolve(PARTIAL + ".id");
      return Files.exists(folder.resolve(PARTIAL))
          && Files.exists(id)
          && Files.readString(id).startsWith(job.fingerprint());
    } catch (IOException e) {
      throw Output.unwritable(folder, e);
    }
  }

  /**
   * The first verdict stands beside the status, and {@code verdicts} says whether the rest follow.
   */
  private String header(int measures, boolean verdicts) {
    return Cells.header(
        Stream.of(
                job.axes().stream().map(Axis::name),
                Stream.of("queue"),
                job.measures().stream().limit(SweepJob.LEADING),
                Stream.of("status", "cooperative").limit(job.structure() ? 2 : 1),
                job.measures().stream().limit(measures).skip(SweepJob.LEADING),
                Stream.of("method", "basis").limit(job.searches() ? 2 : 0),
                Monotonicity.VERDICTS.stream().skip(1).filter(name -> verdicts && job.structure()))
            .flatMap(names -> names));
  }

  /**
   * A sweep that was interrupted before the last columns existed gets them in each whole row. The
   * verdicts are worked out, and the measures stay empty.
   */
  private void migrate(int measures) throws IOException {
    byte[] old = header(measures, /* verdicts= */ false).getBytes(UTF_8);
    byte[] header = header(job.measures().size(), /* verdicts= */ true).getBytes(UTF_8);
    Path moved = partial.resolveSibling(PARTIAL + ".new");
    try (InputStream in = new BufferedInputStream(Files.newInputStream(partial))) {
      if (Arrays.equals(old, header) || !Arrays.equals(in.readNBytes(old.length), old)) {
        return;
      }
      try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(moved))) {
        out.write(header);
        String missing = "";
        boolean quoted = false;
        long rows = 0;
        for (int next = in.read(); next > 0; next = in.read()) {
          quoted ^= next == '"';
          if (next == '\n' && !quoted) {
            if (rows++ % job.queues().size() == 0) {
              missing =
                  ",null".repeat(job.measures().size() - measures)
                      + lastCells(verdictsAt((rows - 1) / job.queues().size()));
            }
            out.write(missing.getBytes(UTF_8));
          }
          out.write(next);
        }
      }
    }
    Files.move(moved, partial, StandardCopyOption.ATOMIC_MOVE);
  }

  private List<String> verdictsAt(long point) {
    try {
      return SweepRow.words(job.verdicts(point));
    } catch (InputException | Failure invalidPoint) {
      return List.of();
    }
  }

  private String lastCells(List<String> verdicts) {
    return IntStream.range(1, job.structure() ? Monotonicity.VERDICTS.size() : 0)
        .mapToObj(k -> "," + (verdicts.isEmpty() ? "" : verdicts.get(k)))
        .collect(Collectors.joining());
  }

  /** Drops any torn or outdated point, replays the others, and returns how many those are. */
  public long resume(Consumer<List<SweepRow>> sink, Consumer<Finding> notes) throws IOException {
    if (channel.tryLock() == null) {
      throw new InputException("another sweep is writing to " + partial);
    }
    String revisions =
        Files.readAllLines(fingerprint).stream().skip(1).findFirst().orElse(Revisions.FIRST);
    if (!revisions.equals(identity.get(1))) {
      channel.truncate(0);
      Files.write(fingerprint, identity);
      notes.accept(new StudyFinding.Restarted());
    }
    InputStream in = new BufferedInputStream(Channels.newInputStream(channel));
    long whole = 0;
    long rows = -1;
    boolean quoted = false;
    long position = 0;
    for (int next = in.read(); next > 0; next = in.read()) {
      position++;
      quoted ^= next == '"';
      whole = next == '\n' && !quoted && ++rows % job.queues().size() == 0 ? position : whole;
    }
    channel.truncate(whole).position(0);
    long points = Math.max(0, rows) / job.queues().size();
    if (points > 0) {
      replay(sink);
      notes.accept(new StudyFinding.Resumed(points));
    }
    channel.position(whole);
    if (whole == 0) {
      pending.append(header(job.measures().size(), /* verdicts= */ true));
      flush();
    }
    return points;
  }

  /** The parser is left open, since closing it would close the channel and its lock. */
  private void replay(Consumer<List<SweepRow>> sink) throws IOException {
    int first = job.axes().size() + 1;
    int status = first + SweepJob.LEADING;
    int trailing = status + (job.structure() ? 2 : 1);
    int width = trailing + job.measures().size() - SweepJob.LEADING;
    int last = width + (job.searches() ? 2 : 0);
    List<SweepRow> rows = new ArrayList<>();
    for (CSVRecord record :
        CSVParser.parse(Channels.newReader(channel, UTF_8), CSVFormat.DEFAULT)) {
      if (record.size() != last + (job.structure() ? Monotonicity.VERDICTS.size() - 1 : 0)) {
        throw new InputException(
            "%s is damaged at row %s; delete it to start again"
                .formatted(partial, record.getRecordNumber()));
      }
      if (record.getRecordNumber() == 1) {
        continue;
      }
      rows.add(
          new SweepRow(
              (record.getRecordNumber() - 2) / job.queues().size(),
              job.queues().get(rows.size()),
              IntStream.concat(IntStream.range(first, status), IntStream.range(trailing, width))
                  .mapToDouble(column -> Numerals.plain(record.get(column)))
                  .toArray(),
              record.get(status),
              job.structure()
                  ? Stream.concat(Stream.of(record.get(status + 1)), record.stream().skip(last))
                      .toList()
                  : List.of(),
              job.searches()
                  ? record.get(width)
                  : record.get(status).contains(":") ? "" : job.method(),
              job.searches() ? record.get(width + 1) : ""));
      if (rows.size() == job.queues().size()) {
        sink.accept(rows);
        rows = new ArrayList<>();
      }
    }
  }

  /** Adds the rows of one point. */
  public void append(List<SweepRow> rows) {
    StringBuilder point = new StringBuilder();
    for (int axis = 0; axis < job.axes().size(); axis++) {
      point.append(Cells.number(job.value(rows.get(0).point(), axis))).append(',');
    }
    for (SweepRow row : rows) {
      pending.append(point).append(cells.computeIfAbsent(row.queue(), Cells::text));
      append(row);
    }
    if (pending.length() > MAX_PENDING || System.nanoTime() - flushed > 200_000_000) {
      try {
        flush();
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }

  private void append(SweepRow row) {
    double[] values = row.measures();
    String[] texts = new String[values.length];
    for (int m = 0; m < values.length; m++) {
      if (m == SweepJob.LEADING) {
        String status = row.status();
        pending.append(',').append(status.contains(":") ? Cells.text(status) : status);
        pending.append(job.structure() ? "," + row.word(0) : "");
      }
      // The eventual measures mostly repeat earlier ones, and formatting is most of the cost.
      int first = 0;
      while (Double.compare(values[first], values[m]) != 0) {
        first++;
      }
      texts[m] = first < m ? texts[first] : Cells.number(values[m]);
      pending.append(',').append(texts[m]);
    }
    pending.append(job.searches() ? "," + row.method() + "," + row.basis() : "");
    pending.append(job.structure() ? lastCells(row.verdicts()) : "").append('\n');
  }

  /** Writes the pending rows, and forgets them even if that fails. */
  private void flush() throws IOException {
    ByteBuffer bytes = ByteBuffer.wrap(pending.toString().getBytes(UTF_8));
    pending.setLength(0);
    flushed = System.nanoTime();
    while (bytes.hasRemaining()) {
      channel.write(bytes);
    }
  }

  public void finish(Claim claim) throws IOException {
    close();
    Output.write(folder, claim, out -> out.rename(partial, WHOLE));
    Files.delete(fingerprint);
  }

  @Override
  public void close() throws IOException {
    try (channel) {
      flush();
    }
  }
}
