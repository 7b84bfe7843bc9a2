package io.mayfly.cli.report;

import io.mayfly.cli.command.Sink;
import io.mayfly.core.internal.Text;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** A small table with aligned columns. */
public final class Columns {
  private static final String GAP = "  ";

  private final List<List<String>> rows = new ArrayList<>();

  /** Adds a row. Every row has as many cells as the first. */
  public Columns row(Object... cells) {
    rows.add(Stream.of(cells).map(cell -> Text.escape(cell.toString())).toList());
    return this;
  }

  public void printTo(Sink out) throws IOException {
    int[] widths = new int[rows.get(0).size()];
    for (List<String> row : rows) {
      Arrays.setAll(widths, column -> Math.max(widths[column], row.get(column).length()));
    }
    for (List<String> row : rows) {
      StringBuilder line = new StringBuilder();
      for (int column = 0; column < widths.length - 1; column++) {
        String cell = row.get(column);
        line.append(cell).append(" ".repeat(widths[column] - cell.length())).append(GAP);
      }
      out.println(line + row.get(widths.length - 1));
    }
  }
}
