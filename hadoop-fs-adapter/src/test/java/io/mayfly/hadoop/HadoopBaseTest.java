package io.mayfly.hadoop;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URI;
import org.apache.hadoop.fs.FCStatisticsBaseTest;
import org.apache.hadoop.fs.FSMainOperationsBaseTest;
import org.apache.hadoop.fs.FileContext;
import org.apache.hadoop.fs.FileContextCreateMkdirBaseTest;
import org.apache.hadoop.fs.FileContextMainOperationsBaseTest;
import org.apache.hadoop.fs.FileContextPermissionBase;
import org.apache.hadoop.fs.FileContextURIBase;
import org.apache.hadoop.fs.FileContextUtilBase;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.FileSystemContractBaseTest;
import org.junit.Before;
import org.junit.ClassRule;
import org.junit.Ignore;
import org.junit.Test;
import org.junit.experimental.runners.Enclosed;
import org.junit.runner.RunWith;

/** Hadoop's own base tests of FileSystem and FileContext. They are JUnit 4. */
@RunWith(Enclosed.class)
public class HadoopBaseTest {
  @ClassRule public static final LocalStore STORE = new LocalStore();

  public static class FileSystemContract extends FileSystemContractBaseTest {
    @Before
    public void connect() throws IOException {
      fs = FileSystem.newInstance(STORE.uri(), STORE.conf());
    }

    @Override
    public void tearDown() throws Exception {
      super.tearDown();
      fs.close();
    }
  }

  public static class MainOperations extends FSMainOperationsBaseTest {
    public MainOperations() {
      // One case also writes under this path on the local disk.
      super(new java.io.File("target/main-operations").getAbsolutePath());
    }

    @Override
    protected FileSystem createFileSystem() throws IOException {
      return STORE.fs();
    }

    @Override
    @Test
    @Ignore("permissions are stored, not enforced")
    public void testListStatusThrowsExceptionForUnreadableDir() throws Exception {
      super.testListStatusThrowsExceptionForUnreadableDir();
    }

    @Override
    @Test
    @Ignore("permissions are stored, not enforced")
    public void testGlobStatusThrowsExceptionForUnreadableDir() throws Exception {
      super.testGlobStatusThrowsExceptionForUnreadableDir();
    }
  }

  public static class ContextMainOperations extends FileContextMainOperationsBaseTest {
    @Override
    public void setUp() throws Exception {
      fc = STORE.context();
      super.setUp();
    }

    @Override
    protected boolean listCorruptedBlocksSupported() {
      return false;
    }
  }

  public static class ContextCreateMkdir extends FileContextCreateMkdirBaseTest {
    @Override
    public void setUp() throws Exception {
      fc = STORE.context();
      super.setUp();
    }
  }

  public static class ContextPermission extends FileContextPermissionBase {
    @Override
    protected FileContext getFileContext() throws IOException {
      return STORE.context();
    }
  }

  public static class ContextUri extends FileContextURIBase {
    @Override
    public void setUp() throws Exception {
      fc1 = STORE.context();
      fc2 = STORE.context();
      // One case expects used space, and its own file is small enough to stay in the namenode.
      STORE.write("/ballast", LocalStore.bytes(100_000));
    }

    @Override
    public void tearDown() throws Exception {
      STORE.client().remove("/ballast");
      super.tearDown();
    }
  }

  public static class ContextUtil extends FileContextUtilBase {
    @Override
    public void setUp() throws Exception {
      fc = STORE.context();
      super.setUp();
    }
  }

  public static class ContextStatistics extends FCStatisticsBaseTest {
    @Before
    public void connect() throws IOException {
      fc = STORE.context();
      fc.mkdir(fileContextTestHelper.getTestRootPath(fc), FileContext.DEFAULT_PERM, true);
      FileContext.clearStatistics();
    }

    /** The test reads its block twice. */
    @Override
    protected void verifyReadBytes(FileSystem.Statistics statistics) {
      assertThat(statistics.getBytesRead()).isEqualTo(2L * blockSize);
    }

    @Override
    protected void verifyWrittenBytes(FileSystem.Statistics statistics) {
      assertThat(statistics.getBytesWritten()).isEqualTo(blockSize);
    }

    @Override
    protected URI getFsUri() {
      return STORE.uri();
    }
  }
}
