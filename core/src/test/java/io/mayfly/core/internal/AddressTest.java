package io.mayfly.core.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.mayfly.error.BadSettingException;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class AddressTest {
  @ParameterizedTest
  @CsvSource({
    "mayfly://host:1,host,1",
    "MAYFLY://host/,host,9060",
    "' host ',host,9060",
    "127.0.0.1:65535,127.0.0.1,65535",
    "[::1]:7,::1,7",
    "[::1],::1,9060",
    "::1,::1,9060"
  })
  void readsAddressesAsPeopleWriteThem(String text, String host, int port) throws Exception {
    Address address = Address.parse(text);
    assertThat(address).isEqualTo(new Address(host, port)).isEqualTo(Address.parse(address.uri()));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "mayfly://",
        ":1",
        "host:",
        "host:0",
        "host:65536",
        "host:x",
        "http://host:1",
        "host:1/path",
        "a b",
        "[::1"
      })
  void refusesTheRest(String text) {
    assertThatThrownBy(() -> Address.parse(text)).isInstanceOf(BadSettingException.class);
  }
}
