package io.mayfly.hadoop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import org.apache.hadoop.fs.FileAlreadyExistsException;
import org.apache.hadoop.fs.FileContext;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Options;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.PathIsNotEmptyDirectoryException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** What commit protocols rely on, under races. */
class AtomicityTest {
  @RegisterExtension static final LocalStore STORE = new LocalStore();

  private static final int RACERS = 4;
  private static final int ROUNDS = 50;

  private interface Racer {
    boolean wins(int racer, int round) throws IOException;
  }

  @Test
  void oneRenameToANameWins() throws Exception {
    FileSystem fs = STORE.fs();
    FileContext context = STORE.context();
    List<List<Integer>> winners =
        race(
            (racer, round) -> {
              Path source = new Path("/attempts/" + racer + "-" + round);
              STORE.write(source.toString(), new byte[] {(byte) racer});
              if (racer % 2 == 0) {
                return fs.rename(source, new Path("/" + round));
              }
              context.rename(source, new Path("/" + round));
              return true;
            });
    for (int round = 0; round < ROUNDS; round++) {
      assertThat(winners.get(round)).containsExactly((int) STORE.read("/" + round)[0]);
    }
  }

  @Test
  void oneCreateWinsWhileAllMakeItsParents() throws Exception {
    FileSystem fs = STORE.fs();
    assertThat(
            race(
                (racer, round) -> {
                  fs.create(new Path("/" + round + "/a/b/lock"), false).close();
                  return true;
                }))
        .allSatisfy(winners -> assertThat(winners).hasSize(1));
  }

  @Test
  void aNameThatIsBeingOverwrittenIsNeverMissing() throws Exception {
    FileSystem fs = STORE.fs();
    FileContext context = STORE.context();
    Path state = new Path("/state");
    STORE.write("/state", new byte[1]);
    assertThat(
            race(
                (racer, round) -> {
                  if (racer < 2) {
                    STORE.write("/new" + racer, new byte[1]);
                    context.rename(new Path("/new" + racer), state, Options.Rename.OVERWRITE);
                    return true;
                  }
                  boolean present = true;
                  for (int i = 0; i < 20; i++) {
                    present &= fs.exists(state);
                  }
                  return present;
                }))
        .allSatisfy(winners -> assertThat(winners).hasSize(RACERS));
  }

  @Test
  void anOverwriteReplacesAnyKindOfEmptyDirectoryAndNothingElse() throws IOException {
    FileContext context = STORE.context();
    STORE.write("/d/f", new byte[] {1});
    STORE.client().createBag("/empty");
    STORE.client().createTable("/full").put("k", new byte[1]);

    assertThatThrownBy(
            () -> context.rename(new Path("/d"), new Path("/full"), Options.Rename.OVERWRITE))
        .isInstanceOf(PathIsNotEmptyDirectoryException.class);
    assertThatThrownBy(
            () -> context.rename(new Path("/d/f"), new Path("/empty"), Options.Rename.OVERWRITE))
        .isInstanceOf(FileAlreadyExistsException.class);
    context.rename(new Path("/d"), new Path("/empty"), Options.Rename.OVERWRITE);
    assertThat(STORE.names("/")).containsExactly("empty", "full");
    assertThat(STORE.read("/empty/f")).containsExactly(1);
  }

  /** Each round's winners. A racer that finds its name taken has lost. */
  private static List<List<Integer>> race(Racer racer) throws Exception {
    ExecutorService threads = Executors.newFixedThreadPool(RACERS);
    try {
      List<List<Integer>> winners = new ArrayList<>();
      CyclicBarrier start = new CyclicBarrier(RACERS);
      while (winners.size() < ROUNDS) {
        int round = winners.size();
        List<Integer> won = new CopyOnWriteArrayList<>();
        List<Callable<Boolean>> entries = new ArrayList<>();
        for (int number : IntStream.range(0, RACERS).toArray()) {
          entries.add(
              () -> {
                start.await();
                try {
                  return racer.wins(number, round) && won.add(number);
                } catch (FileAlreadyExistsException lost) {
                  return false;
                }
              });
        }
        for (Future<Boolean> entry : threads.invokeAll(entries)) {
          entry.get();
        }
        winners.add(won);
      }
      return winners;
    } finally {
      threads.shutdownNow();
    }
  }
}
