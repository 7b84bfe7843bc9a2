package io.mayfly.benchmarks.probe;

import io.mayfly.Mayfly;
import io.mayfly.benchmarks.report.Measurement;
import io.mayfly.benchmarks.report.Results;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Fills one store with many small keys and another with few, and compares them. */
public final class KeysProbe {
  private static final int VALUE_BYTES = 16;
  private static final Pattern TOTAL = Pattern.compile("(?m)^Total\\s+\\d+\\s+(\\d+)");

  private KeysProbe() {}

  /**
   * Takes the large store's address, process id and keys, the small one's address and keys, rounds,
   * and a round's ms.
   */
  public static void main(String[] args) throws IOException {
    int manyKeys = Integer.parseInt(args[2]);
    int fewKeys = Integer.parseInt(args[4]);
    Map<String, String> sameHost = Map.of("mayfly.transport", "shm");
    Contest contest = new Contest(VALUE_BYTES);
    try (Mayfly many = Mayfly.connect(args[0], sameHost);
        Mayfly few = Mayfly.connect(args[3], sameHost)) {
      long emptyBytes = liveHeapBytes(args[1]);
      Contest.Side large = contest.load(many, manyKeys);
      if (many.status().classes().stream().anyMatch(space -> space.usedBytes() > 0)) {
        throw new IOException(
            "some values went to datanodes; add --server-jvm=-Dmayfly.inline.budget=SIZE");
      }
      double bytesPerKey = (double) (liveHeapBytes(args[1]) - emptyBytes) / manyKeys;
      contest.run(
          large, contest.load(few, fewKeys), Integer.parseInt(args[5]), Integer.parseInt(args[6]));
      Results.print(
          new Measurement("heap", "B", List.of(bytesPerKey - Contest.KEY_BYTES - VALUE_BYTES)),
          contest.percentile(50, "among " + fewKeys + " keys"));
    }
  }

  /** A class histogram starts with a full collection, and ends with the bytes that are left. */
  private static long liveHeapBytes(String pid) throws IOException {
    String jcmd = Path.of(System.getProperty("java.home"), "bin", "jcmd").toString();
    Process process =
        new ProcessBuilder(jcmd, "-J-Xmx64m", pid, "GC.class_histogram")
            .redirectErrorStream(true)
            .start();
    String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    Matcher total = TOTAL.matcher(output);
    if (!total.find()) {
      throw new IOException("jcmd could not measure the namenode's heap: " + output);
    }
    return Long.parseLong(total.group(1));
  }
}
