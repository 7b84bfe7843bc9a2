package io.mayfly.testing;

import java.io.IOException;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;

/** Gives each test a new {@link TestStore}, with no server yet, and closes it afterwards. */
public abstract class WithStore {
  protected static final int KIB = Bytes.KIB;
  protected static final int MIB = Bytes.MIB;

  protected TestStore store;

  @BeforeEach
  protected final void openStore() throws IOException {
    store = new TestStore();
  }

  @AfterEach
  protected final void closeStore() {
    store.close();
  }
}
