package io.mayfly.ycsb.internal;

import io.mayfly.Mayfly;
import io.mayfly.NodeStatus;
import io.mayfly.error.ConflictException;
import java.io.IOException;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A Table's promise that no record in it has a field outside a {@link Schema}, which is what lets
 * an update of all those fields skip the read. One run's properties cannot tell, since another run
 * may have loaded wider records.
 *
 * <p>The promise is an attribute of the Table. A writer withdraws it before it adds any other
 * field. That changes the Table's version, on which an update that skips the read is conditional.
 * Thread-safe.
 */
final class FieldPromise {
  private static final String ATTRIBUTE = "ycsb.fields";
  private static final String WITHDRAWN = "any";

  /** The only fields that there are, for as long as the Table has this version. */
  record Terms(Set<String> fields, long tableVersion) {}

  private final Mayfly client;
  private final String path;
  private volatile @Nullable Terms terms;

  /** Makes the promise if the Table is new, and otherwise learns what was promised. */
  FieldPromise(Mayfly client, NodeStatus table, Schema schema) throws IOException {
    this.client = client;
    path = table.path();
    if (!table.attributes().containsKey(ATTRIBUTE)) {
      String promise = table.childCount() == 0 ? schema.text() : WITHDRAWN;
      try {
        client
            .batch()
            .require(path, table.version())
            .setAttributes(path, Map.of(ATTRIBUTE, promise), Set.of())
            .commit();
      } catch (ConflictException anotherWasFirst) {
        // What that one promised holds for everyone.
      }
    }
    refresh();
  }

  /** What is promised, if anything. */
  @Nullable Terms terms() {
    return terms;
  }

  /** Must come before a write of these fields. */
  void allow(Set<String> fields) throws IOException {
    Terms known = terms;
    if (known != null && !known.fields().containsAll(fields)) {
      client.batch().setAttributes(path, Map.of(ATTRIBUTE, WITHDRAWN), Set.of()).commit();
      terms = null;
    }
  }

  void refresh() throws IOException {
    NodeStatus table = client.stat(path);
    terms =
        Schema.parse(table.attributes().getOrDefault(ATTRIBUTE, WITHDRAWN))
            .map(schema -> new Terms(schema.names(), table.version()))
            .orElse(null);
  }
}
