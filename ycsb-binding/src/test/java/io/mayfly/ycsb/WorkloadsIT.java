package io.mayfly.ycsb;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Runs YCSB's own client, with nothing beside it but the self-contained jar. */
class WorkloadsIT extends WithStore {
  private static final String JAR = System.getProperty("binding.jar");
  private static final Pattern COUNT =
      Pattern.compile("(?m)^\\[([A-Z-]+)], Return=(\\w+), (\\d+)$");
  private static final int OPERATIONS = 600;

  @ParameterizedTest
  @ValueSource(strings = {"shm", "tcp"})
  void workloadsAToFKeepTheirData(String transport) throws Exception {
    String options = "-p recordcount=300 -p mayfly.transport=" + transport;
    assertThat(ycsb("a", "-load " + options)).isEqualTo(Map.of("INSERT", 300));
    assertMix(ycsb("a", options), "READ", "UPDATE");
    assertMix(
        ycsb("b", options + " -p readallfields=false -p writeallfields=true"), "READ", "UPDATE");
    assertMix(ycsb("c", options), "READ");
    assertReadModifyWrite(ycsb("f", options));
    assertMix(ycsb("d", options), "READ", "INSERT");
    assertMix(ycsb("e", options), "SCAN", "INSERT");
  }

  @ParameterizedTest
  @ValueSource(strings = {"shm", "tcp"})
  void largeRecordsGoToADatanode(String transport) throws Exception {
    // YCSB takes quadratic time to make a field that it can check, so these are many and short.
    String options =
        "-p recordcount=20 -p fieldcount=200 -p fieldlength=500 -p mayfly.transport=" + transport;
    assertThat(ycsb("a", "-load " + options)).isEqualTo(Map.of("INSERT", 20));
    assertThat(usedBytes()).isGreaterThan(20 * 100_000);
    assertMix(
        ycsb("a", options + " -p readproportion=0.2 -p scanproportion=0.2 -p maxscanlength=3"),
        "READ",
        "UPDATE",
        "SCAN");
  }

  @Test
  void theJarHoldsNothingThatCouldClash() throws IOException {
    try (JarFile jar = new JarFile(JAR)) {
      assertThat(jar.stream().filter(entry -> !entry.isDirectory()).map(JarEntry::getName))
          .contains("io/mayfly/ycsb/MayflyClient.class", "com/ibm/disni/RdmaEndpoint.class")
          .allMatch(name -> name.matches("(io/mayfly|com/ibm|META-INF)/.*"));
    }
  }

  /** These operations, and no others, add up to the run, and YCSB verified every read. */
  private static void assertMix(Map<String, Integer> counts, String... operations) {
    assertThat(counts.remove("VERIFY")).isEqualTo(counts.get("READ"));
    assertThat(counts).containsOnlyKeys(operations);
    assertThat(counts.values().stream().mapToInt(Integer::intValue).sum()).isEqualTo(OPERATIONS);
  }

  private static void assertReadModifyWrite(Map<String, Integer> counts) {
    assertThat(counts)
        .containsOnlyKeys("READ", "UPDATE", "VERIFY")
        .containsEntry("READ", OPERATIONS)
        .containsEntry("VERIFY", OPERATIONS);
  }

  /** Returns YCSB's count of each operation, having checked that every status was OK. */
  private Map<String, Integer> ycsb(String workload, String options) throws Exception {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(List.of("-Xmx128m", "-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1"));
    command.addAll(List.of("-cp", JAR + File.pathSeparator + "target/ycsb/*", "site.ycsb.Client"));
    command.addAll(List.of("-db", "io.mayfly.ycsb.MayflyClient", "-threads", "3"));
    command.addAll(List.of("-P", "workloads/" + workload + ".properties"));
    command.addAll(List.of("-p", "mayfly.server=" + address(), "-p", "dataintegrity=true"));
    command.addAll(List.of("-p", "operationcount=" + OPERATIONS));
    command.addAll(List.of(options.split(" ")));
    Path log = folder.resolve("ycsb.log");
    Process ycsb =
        new ProcessBuilder(command).redirectErrorStream(true).redirectOutput(log.toFile()).start();
    try {
      assertThat(ycsb.waitFor(2, TimeUnit.MINUTES)).as("whether YCSB ended").isTrue();
    } finally {
      ycsb.destroyForcibly();
    }
    String output = Files.readString(log);
    assertThat(output).doesNotContain("Exception", "SLF4J");
    Map<String, Integer> counts = new TreeMap<>();
    for (Matcher count = COUNT.matcher(output); count.find(); ) {
      assertThat(count.group(2)).as(output).isEqualTo("OK");
      counts.put(count.group(1), Integer.valueOf(count.group(3)));
    }
    return counts;
  }
}
