package io.mayfly.system.contract;

import static io.mayfly.testing.Bytes.random;

import io.mayfly.Mayfly;
import io.mayfly.NodeStatus;
import io.mayfly.model.TransportKind;
import io.mayfly.testing.Backend;
import io.mayfly.testing.Bytes;
import io.mayfly.testing.TestStore;
import java.io.IOException;
import java.util.List;

/** What every part of the contract works with: an empty store, reached over one path. */
interface Fixture {
  int KIB = Bytes.KIB;
  int MIB = Bytes.MIB;

  /** The store's {@code mayfly.inline.max}. */
  int INLINE_MAX = 4 * KIB;

  /** The store's {@code mayfly.inline.budget}, small enough for a test to spend. */
  int INLINE_BUDGET = 256 * KIB;

  TestStore store();

  Mayfly client();

  TransportKind path();

  Backend backend();

  /** Writes a File of seeded bytes, and returns them. */
  default byte[] given(String file, int length) throws IOException {
    byte[] bytes = random(file.hashCode() + 31L * length, length);
    client().writeFile(file, bytes);
    return bytes;
  }

  default List<String> names(String container) throws IOException {
    return client().list(container).toList().stream().map(NodeStatus::name).toList();
  }
}
