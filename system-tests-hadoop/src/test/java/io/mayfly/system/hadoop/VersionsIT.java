package io.mayfly.system.hadoop;

import static org.assertj.core.api.Assertions.assertThat;

import io.mayfly.testing.Bytes;
import java.nio.file.Files;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** One jar, under the oldest Hadoop, the one it is built with, and the newest. */
class VersionsIT extends WithPrograms {
  @ParameterizedTest
  @EnumSource
  void theApiWorks(Platform platform) throws Exception {
    assertThat(run(platform, Platform.program("ApiTour"), uri("")).lines())
        .containsSubsequence(
            "hadoop " + platform.hadoopVersion,
            "flushed 10",
            "written 10",
            "blocks 1",
            "read 123789",
            platform == Platform.SPARK3 ? "vectored absent" : "vectored 45");
    assertThat(names("/tour")).containsExactly("file");
    assertThat(text("/tour/file")).isEqualTo("0123456789");
  }

  @ParameterizedTest
  @EnumSource
  void theShellWorks(Platform platform) throws Exception {
    byte[] big = Bytes.random(1, 40 * Bytes.MIB);
    Files.write(store.folder().resolve("big"), big);
    Files.writeString(store.folder().resolve("line"), "hello\n");
    client.createTable("/table");
    String odd = uri("/d/12:30 100%");
    List<String> commands =
        List.of(
            "-mkdir|-p|" + uri("/d/e"),
            "-put|big|" + uri("/d/e"),
            "-put|line|" + odd,
            "-appendToFile|line|" + odd,
            "-cp|" + odd + "|" + uri("/table/key"),
            "-truncate|8|" + odd,
            "-chmod|640|" + odd,
            "-chown|ada:staff|" + odd,
            "-touch|-m|-t|20200102:030400|" + odd,
            "-mv|" + uri("/d/e") + "|" + uri("/moved"),
            "-ls|" + uri("/d/*"),
            "-cat|" + uri("/table/key"),
            "-count|" + uri("/"),
            "-df|" + uri("/"),
            "-get|" + uri("/moved/big") + "|back",
            "-rmdir|" + uri("/d"),
            "-cat|" + uri("/missing"),
            "-rm|-r|" + uri("/table"));

    String output =
        run(platform, Platform.program("ShellCommands"), commands.toArray(String[]::new));

    assertThat(output.lines().filter(line -> line.matches("status [^0].*")))
        .as(output)
        .containsExactly("status 1 of -rmdir", "status 1 of -cat");
    assertThat(output.replaceAll(" +", " "))
        .contains(
            "-rw-r----- 1 ada staff 8 2020-01-02 03:04 " + odd,
            "hello\nhello\n",
            " 4 3 " + (big.length + 8 + 12) + " " + uri("/"),
            "Directory is not empty",
            "No such file or directory");
    assertThat(names("/")).containsExactly("d", "moved");
    assertThat(text("/d/12:30 100%")).isEqualTo("hello\nhe");
    assertThat(store.usedBytes("flash")).isPositive();
    Bytes.assertContent(client, "/moved/big", big);
    Bytes.assertBytes(Files.readAllBytes(store.folder().resolve("back")), big);
  }
}
