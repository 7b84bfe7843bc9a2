package io.mayfly.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonElement;
import com.google.gson.JsonParser;
import java.nio.charset.StandardCharsets;

/** How a command ended. */
record Result(int status, byte[] bytes, String err) {
  String out() {
    return new String(bytes, StandardCharsets.UTF_8);
  }

  /** Checks that it succeeded silently, and returns its standard output. */
  String done() {
    assertThat(err).isEmpty();
    assertThat(status).isEqualTo(Cli.DONE);
    return out();
  }

  JsonElement json() {
    return JsonParser.parseString(done());
  }

  void failed(String... words) {
    complained(Cli.FAILED, words);
  }

  void misused(String... words) {
    complained(Cli.WRONG_USAGE, words);
  }

  /** One line, with a remedy after the cause, and nothing on standard output. */
  private void complained(int expected, String... words) {
    assertThat(err).startsWith("mayfly: ").hasLineCount(1).contains("; ").contains(words);
    assertThat(err).doesNotContain("Exception", "internal error");
    assertThat(out()).isEmpty();
    assertThat(status).isEqualTo(expected);
  }
}
