package io.mayfly.ycsb.internal;

import io.mayfly.Mayfly;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import java.util.concurrent.ConcurrentHashMap;

/** The one client, and its Tables, that all threads with the same properties share. Thread-safe. */
public final class SharedStore {
  private static final String SETTING_PREFIX = "mayfly.";

  private record Choice(Map<String, String> settings, Schema schema) {}

  /**
   * YCSB makes its bindings by reflection, so they can meet nowhere else. Guards {@link #users}.
   */
  private static final Map<Choice, SharedStore> OPEN = new HashMap<>();

  private final Choice choice;
  private final Mayfly client;
  private final Map<String, RecordTable> tables = new ConcurrentHashMap<>();
  private final Failures failures = new Failures();
  private int users;

  private SharedStore(Choice choice) throws IOException {
    this.choice = choice;
    client = Mayfly.connect(choice.settings());
  }

  /** Connects, unless another thread has. The caller must {@link #leave} once. */
  public static SharedStore join(Properties properties) throws IOException {
    Map<String, String> settings = new HashMap<>();
    for (String key : properties.stringPropertyNames()) {
      if (key.startsWith(SETTING_PREFIX)) {
        settings.put(key, properties.getProperty(key));
      }
    }
    Choice choice = new Choice(settings, Schema.of(properties));
    synchronized (OPEN) {
      SharedStore store = OPEN.get(choice);
      if (store == null) {
        store = new SharedStore(choice);
        OPEN.put(choice, store);
      }
      store.users++;
      return store;
    }
  }

  /** The last to leave closes the client. */
  public void leave() {
    synchronized (OPEN) {
      if (--users == 0) {
        OPEN.remove(choice);
        client.close();
      }
    }
  }

  /** The Table with this name under the root, which is made if it is missing. */
  public RecordTable table(String name) throws IOException {
    RecordTable table = tables.get(name);
    if (table == null) {
      tables.putIfAbsent(name, new RecordTable(client, "/" + name, choice.schema()));
      table = Objects.requireNonNull(tables.get(name));
    }
    return table;
  }

  public Failures failures() {
    return failures;
  }
}
