package io.mayfly.benchmarks.report;

import java.util.Collections;
import java.util.List;

/** The Markdown table of one run. For one thread. */
public final class Report {
  private static final List<String> HEADINGS =
      List.of("work", "rounds", "Mayfly", "reference", "ratio", "target", "result");

  private final String machine;
  private final StringBuilder table = new StringBuilder();
  private boolean hasFailures;

  public Report(String machine) {
    this.machine = machine;
    append("row", HEADINGS);
    append("---", Collections.nCopies(HEADINGS.size(), "---"));
  }

  public void add(String row, List<Line> lines) {
    lines.forEach(line -> append("`" + row + "`", line.cells()));
  }

  /** A row that could not be measured stays in the table, so that nobody takes it for met. */
  public void addFailure(String row) {
    hasFailures = true;
    append("`" + row + "`", List.of("", "0", "", "", "", "", "**failed**"));
  }

  public boolean hasFailures() {
    return hasFailures;
  }

  public String toMarkdown() {
    return table
        + "\nEach figure is the median of its rounds, then the lowest and highest. Ratios are taken round by round.\n\n"
        + machine
        + "\n";
  }

  private void append(String first, List<String> cells) {
    table.append("| ").append(first).append(" | ").append(String.join(" | ", cells)).append(" |\n");
  }
}
