package io.mayfly.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.channels.ReadableByteChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** Gives each test a real store, started by {@code up}, and a local folder. */
abstract class WithStore {
  static final int MIB = 1 << 20;

  @TempDir Path home;
  @TempDir Path local;
  String server;
  private Job store;

  @BeforeEach
  void startStore() {
    store =
        Job.start(
            home,
            "up",
            "--port=0",
            "--dram=4m",
            "--flash=16m",
            "--dir=" + home,
            "-Dmayfly.shm.dir=" + home);
    server = store.awaitReady();
  }

  @AfterEach
  void stopStore() {
    assertThat(store.interrupt().status()).isZero();
  }

  Result run(Object... args) {
    return feed(new byte[0], args);
  }

  Result feed(byte[] input, Object... args) {
    return start(Job.input(input), false, args).result();
  }

  Job start(ReadableByteChannel in, boolean terminal, Object... args) {
    Stream<String> words = Stream.of(args).map(Object::toString);
    return new Job(
        home,
        in,
        terminal,
        Stream.concat(Stream.of("--server", server), words).toArray(String[]::new));
  }

  void put(String path, String text) {
    feed(text.getBytes(StandardCharsets.UTF_8), "put", "-", path).done();
  }

  String get(String path) {
    return run("get", path, "-").done();
  }

  JsonObject stat(String path) {
    return run("stat", "--json", path).json().getAsJsonObject();
  }

  Path write(String name, byte[] bytes) throws IOException {
    Files.createDirectories(local.resolve(name).getParent());
    return Files.write(local.resolve(name), bytes);
  }

  long usedBytes() {
    JsonArray classes = run("status", "--json").json().getAsJsonObject().getAsJsonArray("classes");
    return classes.asList().stream()
        .mapToLong(c -> c.getAsJsonObject().get("usedBytes").getAsLong())
        .sum();
  }

  void assertStoreIsEmpty() {
    assertThat(run("ls").done()).isEmpty();
    await().pollDelay(Duration.ZERO).untilAsserted(() -> assertThat(usedBytes()).isZero());
  }

  static byte[] random(int length) {
    byte[] bytes = new byte[length];
    new Random(length).nextBytes(bytes);
    return bytes;
  }
}
