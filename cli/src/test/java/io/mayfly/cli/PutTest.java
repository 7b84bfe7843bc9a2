package io.mayfly.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.Pipe;
import java.nio.channels.WritableByteChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PutTest extends WithStore {
  @ParameterizedTest
  @ValueSource(strings = {"shm", "tcp"})
  void filesOfEverySizeComeBackTheSame(String transport) throws IOException {
    for (int length : new int[] {0, 1, 4097, MIB / 2 - 1, MIB / 2, MIB / 2 + 1, 9 * MIB + 5}) {
      byte[] bytes = random(length);
      run("put", "--transport", transport, write("in", bytes), "/a/b/file").done();
      run("get", "--transport", transport, "/a/b/file", local.resolve("out")).done();
      assertThat(Files.readAllBytes(local.resolve("out"))).isEqualTo(bytes);
      feed(bytes, "put", "-f", "--transport", transport, "-", "/a/b/file").done();
      assertThat(run("get", "/a/b/file", "-").bytes()).isEqualTo(bytes);
      run("rm", "-r", "/a").done();
    }
    assertStoreIsEmpty();
  }

  @Test
  void aFileGoesInsideAContainer() throws IOException {
    Path file = write("name", random(10));
    run("mkdir", "/d").done();
    run("mkdir", "--table", "/t").done();
    run("mkdir", "--bag", "/b").done();
    for (String container : List.of("/d", "/t", "/b", "/new/")) {
      run("put", file, container).done();
      assertThat(run("ls", container).done()).isEqualTo("name\n");
    }
    assertThat(stat("/t/name").get("type").getAsString()).isEqualTo("KeyValue");
    run("put", "-", "/d").failed("'/d' is a container", "full path");
  }

  @Test
  void aFileIsReplacedOnlyWithForceAndAValueAlways() {
    put("/f", "old");
    feed(random(3), "put", "-", "/f").failed("'/f' already exists", "-f");
    assertThat(get("/f")).isEqualTo("old");

    run("mkdir", "--table", "/t").done();
    put("/t/k", "old");
    feed(random(2 * MIB), "put", "-", "/t/k").done();
    assertThat(run("get", "/t/k", "-").bytes()).isEqualTo(random(2 * MIB));
    put("/t/k", "new");
    assertThat(get("/t/k")).isEqualTo("new");
  }

  @Test
  void placesAndExpiresAsAsked() {
    feed(random(10), "put", "--class", "flash", "--host", "h", "--ttl", "1h", "-", "/f").done();
    JsonObject status = stat("/f");
    assertThat(status.get("bytesByClass").toString()).isEqualTo("{\"flash\":10}");
    assertThat(status.getAsJsonObject("attributes").get("mayfly.host").getAsString())
        .isEqualTo("h");
    assertThat(Instant.parse(status.get("expires").getAsString()))
        .isEqualTo(Instant.parse(status.get("modified").getAsString()).plusSeconds(3600));

    feed(random(6 * MIB), "put", "--class", "dram", "--pin", "-", "/big").failed("full");
    feed(random(6 * MIB), "put", "--class", "dram", "-", "/big").done();
    assertThat(stat("/big").getAsJsonObject("bytesByClass").keySet())
        .containsExactlyInAnyOrder("dram", "flash");
    run("put", "--class", "tape", "-", "/x").failed("'tape'", "dram, flash");
  }

  @Test
  void aFailedPutLeavesNoEntryAndNoSpace() throws IOException {
    run("put", write("big", random(21 * MIB)), "/new/parent/big").failed("full");
    run("put", local.resolve("missing"), "/new/x").failed("missing'", "no such file");
    run("put", local, "/new/x").failed("is a directory", "-r");
    assertStoreIsEmpty();
  }

  @Test
  void aFailedReplacementKeepsTheOldFile() {
    put("/f", "old");
    feed(random(21 * MIB), "put", "-f", "-", "/f").failed("full");
    assertThat(get("/f")).isEqualTo("old");
  }

  @Test
  void nothingShowsUntilTheEndAndAnInterruptLeavesNothing() throws IOException {
    Pipe pipe = Pipe.open();
    try (Job put = start(pipe.source(), false, "put", "-", "/new/f");
        WritableByteChannel input = pipe.sink()) {
      input.write(ByteBuffer.wrap(random(6 * MIB)));
      assertThat(usedBytes()).isPositive();
      assertThat(run("ls").done()).isEmpty();
      assertThat(put.interrupt().err()).isEqualTo("mayfly: interrupted\n");
    }
    assertStoreIsEmpty();
  }

  @Test
  void aLongTransferShowsProgressOnATerminalAndErasesIt() throws IOException {
    Pipe pipe = Pipe.open();
    try (Job put = start(pipe.source(), true, "put", "-", "/f")) {
      pipe.sink().write(ByteBuffer.wrap(random(MIB)));
      await().until(() -> put.err().contains("1 MiB  "));
      pipe.sink().close();
      assertThat(put.result().status()).isZero();
      assertThat(put.err()).endsWith("\r\033[K").doesNotContain("\n");
    }
  }
}
