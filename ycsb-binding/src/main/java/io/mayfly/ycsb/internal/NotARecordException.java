package io.mayfly.ycsb.internal;

import java.io.IOException;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;

/** A key's value is not in the encoding of {@link Records}. */
final class NotARecordException extends IOException {
  NotARecordException(String key) {
    super(
        "the value of the key '"
            + URLEncoder.encode(key, StandardCharsets.UTF_8)
            + "' is not a YCSB record; give YCSB a Table of its own with -p table=NAME");
  }
}
