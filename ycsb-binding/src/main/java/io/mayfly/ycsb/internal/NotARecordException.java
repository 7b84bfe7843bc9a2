package io.mayfly.ycsb.internal;

import io.mayfly.error.MayflyException;
import java.io.IOException;

/** A key's value is not in the encoding of {@link Records}. */
final class NotARecordException extends IOException {
  NotARecordException(String key) {
    super(
        "the value of the key "
            + MayflyException.quote(key)
            + " is not a YCSB record; give YCSB a Table of its own with -p table=NAME");
  }
}
