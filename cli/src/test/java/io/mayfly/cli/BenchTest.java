package io.mayfly.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class BenchTest extends WithStore {
  @Test
  void measuresEveryWorkBesideItsReferenceAndLeavesNothing() {
    Map<String, JsonObject> results = bench("--keys=50", "--threads=2", "--value-size=5k");
    assertThat(results.keySet())
        .containsExactly(
            "get-p50",
            "get-p99",
            "put-p50",
            "put-p99",
            "lookup-p50",
            "lookup-p99",
            "write",
            "write-first",
            "read",
            "read-first");
    for (JsonObject result : results.values()) {
      assertThat(result.get("path").getAsString()).isEqualTo("shm");
      assertHasThreeRounds(result);
      assertHasThreeRounds(result.getAsJsonObject("reference"));
    }
    assertThat(results.get("read").get("setup").getAsString()).isEqualTo("2 MiB in dram");
    assertStoreIsEmpty();
  }

  @Test
  void theReferenceFollowsThePathAndTheClass() {
    Map<String, JsonObject> tcp = bench("write", "read", "--transport=tcp", "--size=2m");
    assertThat(tcp.keySet()).containsExactly("write", "read");
    assertThat(tcp.get("read").get("path").getAsString()).isEqualTo("tcp");
    assertThat(tcp.get("read").getAsJsonObject("reference").get("name").getAsString())
        .contains("socket");
    assertThat(run("bench", "read", "--class=flash", "--size=1m", "--rounds=1").done())
        .contains("1 MiB in flash", "none: give --dir");
    assertStoreIsEmpty();
  }

  @Test
  void refusesWhatCannotBeMeasured() {
    run("bench", "scan").misused("scan");
    run("bench", "--threads=0").misused("--threads must be from 1");
    run("bench", "--value-size=0").misused("--value-size must be from 1");
    run("bench", "--size=1500k").misused("whole number of MiB");
    run("bench", "--dir", local.resolve("missing")).misused("--dir must be a folder");
    run("bench", "--size=1g").failed("has 1 GiB free", "dram has 4 MiB");
    run("bench", "--class=tape").failed("named 'tape'");
    assertStoreIsEmpty();
  }

  @Test
  void anInterruptedRunRemovesItsFolder() {
    Job job = start(Job.input(new byte[0]), false, "bench", "get", "--keys=10", "--time=1h");
    await().until(() -> !run("ls").done().isEmpty());
    assertThat(job.interrupt().err()).contains("interrupted");
    assertStoreIsEmpty();
  }

  private Map<String, JsonObject> bench(String... args) {
    Object[] line =
        Stream.concat(Stream.of("bench", "--json", "--rounds=3", "--time=5ms"), Stream.of(args))
            .toArray();
    Map<String, JsonObject> byName = new LinkedHashMap<>();
    for (JsonElement result : run(line).json().getAsJsonObject().getAsJsonArray("results")) {
      byName.put(result.getAsJsonObject().get("name").getAsString(), result.getAsJsonObject());
    }
    return byName;
  }

  private static void assertHasThreeRounds(JsonObject figure) {
    List<Double> sorted =
        figure.getAsJsonArray("samples").asList().stream()
            .map(JsonElement::getAsDouble)
            .sorted()
            .toList();
    assertThat(sorted).hasSize(3).allMatch(sample -> sample > 0);
    assertThat(figure.get("median").getAsDouble()).isEqualTo(sorted.get(1));
  }
}
