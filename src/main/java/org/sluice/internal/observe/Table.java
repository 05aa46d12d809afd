package org.sluice.internal.observe;

import java.io.IOException;
import java.nio.DoubleBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import org.sluice.internal.outcome.Failure;
import org.sluice.internal.outcome.Fault;

/**
 * A number for each output time and reported queue. One too big for the heap goes to a temporary
 * file.
 */
public final class Table {
  public record TooLarge(int times, int queues) implements Fault {}

  private final int times;
  private final int queues;
  private final double[] cells;
  private final DoubleBuffer[] rows;

  public Table(int times, int queues) {
    this.times = times;
    this.queues = queues;
    long bytes = 8L * times * queues;
    boolean small =
        bytes < 1 << 24 || bytes < Math.min(Runtime.getRuntime().maxMemory() / 5, 1L << 33);
    cells = new double[small ? times * queues : 0];
    rows = small ? new DoubleBuffer[0] : mapped(bytes);
  }

  private DoubleBuffer[] mapped(long bytes) {
    try {
      Path file = Files.createTempFile("sluice", ".tmp");
      try (FileChannel channel =
          FileChannel.open(
              file,
              StandardOpenOption.READ,
              StandardOpenOption.WRITE,
              StandardOpenOption.DELETE_ON_CLOSE)) {
        if (times > 20_000
            || file.toAbsolutePath().resolveSibling("").toFile().getUsableSpace() < 2 * bytes) {
          throw new Failure(new TooLarge(times, queues));
        }
        DoubleBuffer[] mapped = new DoubleBuffer[times];
        for (int row = 0; row < times; row++) {
          mapped[row] =
              channel
                  .map(FileChannel.MapMode.READ_WRITE, 8L * row * queues, 8L * queues)
                  .order(java.nio.ByteOrder.nativeOrder())
                  .asDoubleBuffer();
        }
        return mapped;
      }
    } catch (IOException e) {
      throw new Failure(new TooLarge(times, queues));
    }
  }

  public void set(int time, int queue, double value) {
    if (rows.length == 0) {
      cells[time * queues + queue] = value;
    } else {
      rows[time].put(queue, value);
    }
  }

  public double get(int time, int queue) {
    return rows.length == 0 ? cells[time * queues + queue] : rows[time].get(queue);
  }

  public double last(int queue) {
    return get(times - 1, queue);
  }

  public double[] column(int queue) {
    double[] column = new double[times];
    Arrays.setAll(column, time -> get(time, queue));
    return column;
  }
}
