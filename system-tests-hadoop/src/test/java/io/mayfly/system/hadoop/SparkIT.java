package io.mayfly.system.hadoop;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Spark's tables and streaming checkpoints. Starting Spark is slow, so the two share a start. */
class SparkIT extends WithPrograms {
  private static final String JOBS = Platform.program("SparkJobs");

  @ParameterizedTest
  @EnumSource(names = {"SPARK3", "SPARK4"})
  void writesAndReadsTablesAndResumesAStream(Platform spark) throws Exception {
    client.createDirectory("/lines");
    client.writeFile("/lines/first", "a\nb\nc\nb\n".getBytes(StandardCharsets.UTF_8));

    String output = run(spark, JOBS, uri(""), "parquet", "orc", "stream");

    assertTable(output, "parquet", "PAR1");
    assertTable(output, "orc", "ORC");
    assertThat(output).doesNotContain("Could not use FileContext");
    assertThat(distinctLines()).containsExactlyInAnyOrder("a", "b", "c");

    client.remove("/lines/first");
    client.writeFile("/lines/second", "c\nd\na\n".getBytes(StandardCharsets.UTF_8));
    run(spark, JOBS, uri(""), "stream");

    assertThat(distinctLines()).containsExactlyInAnyOrder("a", "b", "c", "d");
    assertThat(names("/checkpoint/commits")).containsExactly("0", "1");
  }

  private void assertTable(String output, String format, String magic) throws IOException {
    assertThat(output.lines().filter(line -> line.startsWith(format + " ")))
        .as(output)
        .containsExactlyInAnyOrder(
            format + " a b|10000|199980000",
            format + " 100%|10000|199990000",
            format + " 12:30|10000|200000000",
            format + " Ωμέγα 数|10000|200010000",
            format + " pruned 25");
    List<String> partitions =
        List.of("label=100%25", "label=12%3A30", "label=a b", "label=Ωμέγα 数");
    assertThat(names("/" + format)).startsWith("_SUCCESS").hasSize(5).containsAll(partitions);
    for (String partition : partitions) {
      assertThat(parts("/" + format + "/" + partition))
          .startsWith(magic.getBytes(StandardCharsets.UTF_8));
    }
  }

  private List<String> distinctLines() throws IOException {
    return new String(parts("/distinct"), StandardCharsets.UTF_8).lines().toList();
  }
}
