package io.mayfly.system.hadoop;

import static org.assertj.core.api.Assertions.assertThat;

import io.mayfly.testing.Bytes;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.zip.CRC32;
import org.junit.jupiter.api.Test;

/** Hadoop's own jobs, on its local runner. */
class MapReduceIT extends WithPrograms {
  private static final String TERA = "org.apache.hadoop.examples.terasort.Tera";
  private static final String DISTCP = "org.apache.hadoop.tools.DistCp";
  private static final int ROWS = 200_000;
  private static final int ROW_BYTES = 100;

  @Test
  void teraSortSortsWhatTeraGenMade() throws Exception {
    job(TERA + "Gen", "-Dmapreduce.job.maps=3", "" + ROWS, uri("/in"));
    job(TERA + "Sort", "-Dmapreduce.job.reduces=2", uri("/in"), uri("/out"));
    job(TERA + "Validate", uri("/out"), uri("/report"));

    byte[] input = parts("/in");
    assertThat(input.length).isEqualTo(ROWS * ROW_BYTES);
    byte[][] rows = new byte[ROWS][];
    Arrays.setAll(rows, row -> Bytes.slice(input, row * ROW_BYTES, ROW_BYTES));
    Arrays.sort(rows, Arrays::compareUnsigned);
    Bytes.assertBytes(parts("/out"), Bytes.concat(rows));
    assertThat(names("/out")).contains("_SUCCESS", "part-r-00001").doesNotContain("_temporary");

    long checksum = 0;
    for (byte[] row : rows) {
      CRC32 crc = new CRC32();
      crc.update(row);
      checksum += crc.getValue();
    }
    assertThat(text("/report/part-r-00000")).isEqualTo("checksum\t%x\n", checksum);
  }

  @Test
  void distCpCopiesATreeInAndOut() throws Exception {
    Path tree = store.folder().resolve("tree");
    Map<String, byte[]> files =
        Map.of(
            "empty", new byte[0],
            "a b/100%", Bytes.random(1, 10),
            "a b/c/big", Bytes.random(2, 40 * Bytes.MIB));
    for (Map.Entry<String, byte[]> file : files.entrySet()) {
      Path path = tree.resolve(file.getKey());
      Files.createDirectories(path.getParent());
      Files.write(path, file.getValue());
      Files.setPosixFilePermissions(path, PosixFilePermissions.fromString("rwxr-----"));
      Files.setLastModifiedTime(path, FileTime.fromMillis(1_000_000));
    }
    Path back = store.folder().resolve("back");

    job(DISTCP, "-ppt", "file://" + tree, uri("/tree"));
    job(DISTCP, "-ppt", uri("/tree"), "file://" + back);

    assertThat(names("/tree")).containsExactly("a b", "empty");
    for (Map.Entry<String, byte[]> file : files.entrySet()) {
      Path path = back.resolve(file.getKey());
      Bytes.assertContent(client, "/tree/" + file.getKey(), file.getValue());
      Bytes.assertBytes(Files.readAllBytes(path), file.getValue());
      assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(path)))
          .isEqualTo("rwxr-----");
      assertThat(Files.getLastModifiedTime(path).toMillis()).isEqualTo(1_000_000);
    }
  }

  private void job(String main, String... arguments) throws Exception {
    List<String> all = new ArrayList<>();
    all.add("-Dhadoop.tmp.dir=" + store.folder());
    all.add("-Dmapreduce.jobtracker.staging.root.dir=" + store.folder().resolve("staging"));
    all.add("-Dmapreduce.client.progressmonitor.pollinterval=100");
    all.add("-Dmapreduce.client.completion.pollinterval=100");
    all.addAll(List.of(arguments));
    Platform.HADOOP.run(store.folder(), main, all);
  }
}
