package io.mayfly.hadoop;

import java.io.IOException;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.contract.AbstractFSContract;
import org.apache.hadoop.fs.contract.ContractOptions;

/** What Hadoop's contract tests are to expect: HDFS's behaviour, without durability. */
final class MayflyContract extends AbstractFSContract implements ContractOptions {
  private static final List<String> PROMISES =
      List.of(
          IS_CASE_SENSITIVE,
          REJECTS_SEEK_PAST_EOF,
          RENAME_RETURNS_FALSE_IF_DEST_EXISTS,
          RENAME_RETURNS_FALSE_IF_SOURCE_MISSING,
          SUPPORTS_APPEND,
          SUPPORTS_ATOMIC_DIRECTORY_DELETE,
          SUPPORTS_ATOMIC_RENAME,
          SUPPORTS_BLOCK_LOCALITY,
          SUPPORTS_GETFILESTATUS,
          SUPPORTS_HFLUSH,
          SUPPORTS_POSITIONED_READABLE,
          SUPPORTS_SEEK,
          SUPPORTS_SETTIMES,
          SUPPORTS_STRICT_EXCEPTIONS,
          SUPPORTS_UNBUFFER,
          SUPPORTS_UNIX_PERMISSIONS,
          TEST_ROOT_TESTS_ENABLED,
          VECTOR_IO_EARLY_EOF_CHECK,
          VECTOR_IO_OVERLAPPING_RANGES);

  private final LocalStore store;

  MayflyContract(LocalStore store, Configuration conf) {
    super(conf);
    this.store = store;
    PROMISES.forEach(promise -> conf.setBoolean(getConfKey(promise), true));
  }

  @Override
  public FileSystem getTestFileSystem() throws IOException {
    return store.fs();
  }

  @Override
  public String getScheme() {
    return MayflyFileSystem.SCHEME;
  }

  @Override
  public Path getTestPath() {
    return new Path("/test");
  }
}
