package io.mayfly.datanode.dram;

import io.mayfly.core.internal.Limits;
import io.mayfly.core.internal.settings.Units;
import io.mayfly.datanode.internal.KernelFiles;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A mounted hugetlbfs. */
record HugePageMount(Path path, long pageBytes) {
  /** With larger pages a full region and its sums round up to more than one buffer can span. */
  static final long MAX_PAGE_BYTES = Limits.MAX_REGION_BYTES / 2;

  private static final Pattern MOUNT =
      Pattern.compile("\\S+ (\\S+) hugetlbfs \\S*pagesize=(\\w+).*");
  private static final Pattern OCTAL_ESCAPE = Pattern.compile("\\\\([0-7]{3})");

  /** This process's mounts, smallest pages first. */
  static List<HugePageMount> all() {
    return parse(KernelFiles.lines(Path.of("/proc/self/mounts")));
  }

  static List<HugePageMount> parse(List<String> mountTable) {
    List<HugePageMount> mounts = new ArrayList<>();
    for (String line : mountTable) {
      Matcher mount = MOUNT.matcher(line);
      if (mount.matches() && Units.parseBytes(mount.group(2)) > 0) {
        mounts.add(
            new HugePageMount(Path.of(unescape(mount.group(1))), Units.parseBytes(mount.group(2))));
      }
    }
    mounts.sort(Comparator.comparingLong(HugePageMount::pageBytes));
    return mounts;
  }

  /** What the kernel's pool has not yet given or promised to anybody. */
  long freePoolBytes() {
    Path pool = Path.of("/sys/kernel/mm/hugepages/hugepages-" + (pageBytes >> 10) + "kB");
    long free = KernelFiles.number(pool.resolve("free_hugepages")).orElse(0);
    long promised = KernelFiles.number(pool.resolve("resv_hugepages")).orElse(0);
    return Math.max(0, free - promised) * pageBytes;
  }

  private static String unescape(String field) {
    return OCTAL_ESCAPE
        .matcher(field)
        .replaceAll(
            code ->
                Matcher.quoteReplacement(Character.toString(Integer.parseInt(code.group(1), 8))));
  }
}
