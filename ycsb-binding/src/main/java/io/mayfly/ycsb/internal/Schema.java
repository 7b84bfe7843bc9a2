package io.mayfly.ycsb.internal;

import io.mayfly.error.BadSettingException;
import java.util.HashSet;
import java.util.Optional;
import java.util.Properties;
import java.util.Set;
import site.ycsb.workloads.CoreWorkload;

/** The names that YCSB gives a record's fields: a prefix, then each number below a count. */
record Schema(String prefix, int count) {
  /** A record of this many would be 100 MB at YCSB's usual length, and their names are all kept. */
  private static final int MAX_FIELDS = 1 << 20;

  static Schema of(Properties properties) throws BadSettingException {
    String prefix =
        properties.getProperty(
            CoreWorkload.FIELD_NAME_PREFIX, CoreWorkload.FIELD_NAME_PREFIX_DEFAULT);
    String count =
        properties.getProperty(
            CoreWorkload.FIELD_COUNT_PROPERTY, CoreWorkload.FIELD_COUNT_PROPERTY_DEFAULT);
    return parse(count + ":" + prefix)
        .orElseThrow(
            () ->
                new BadSettingException(
                    "fieldcount must be a whole number from 0 to " + MAX_FIELDS));
  }

  /** Reads what {@link #text} writes. */
  static Optional<Schema> parse(String text) {
    int colon = text.indexOf(':');
    if (colon < 0 || !text.substring(0, colon).matches("[0-9]{1,9}")) {
      return Optional.empty();
    }
    int count = Integer.parseInt(text, 0, colon, 10);
    return count > MAX_FIELDS
        ? Optional.empty()
        : Optional.of(new Schema(text.substring(colon + 1), count));
  }

  String text() {
    return count + ":" + prefix;
  }

  Set<String> names() {
    Set<String> names = new HashSet<>();
    for (int i = 0; i < count; i++) {
      names.add(prefix + i);
    }
    return names;
  }
}
