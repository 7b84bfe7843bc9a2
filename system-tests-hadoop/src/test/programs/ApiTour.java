import java.lang.reflect.Method;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.EnumSet;
import java.util.List;
import java.util.concurrent.Future;
import java.util.function.IntFunction;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.CreateFlag;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.FileContext;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Options;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.util.VersionInfo;

/** Makes the calls that a shell does not, under the address given, and prints their results. */
public class ApiTour {
  public static void main(String[] arguments) throws Exception {
    System.out.println("hadoop " + VersionInfo.getVersion());
    Configuration conf = new Configuration();
    Path file = new Path(arguments[0] + "/tour/file");
    FileSystem fs = file.getFileSystem(conf);
    fs.create(file).close();

    conf.set("fs.AbstractFileSystem.mayfly.impl", "io.mayfly.hadoop.MayflyFs");
    FileContext context = FileContext.getFileContext(conf);
    Path draft = file.suffix(".new");
    try (FSDataOutputStream out = context.create(draft, EnumSet.of(CreateFlag.CREATE))) {
      out.writeBytes("0123456789");
      out.hflush();
      System.out.println("flushed " + fs.getFileStatus(draft).getLen());
      System.out.println("written " + out.getIOStatistics().counters().get("stream_write_bytes"));
    }
    context.rename(draft, file, Options.Rename.OVERWRITE);
    System.out.println("blocks " + fs.listFiles(file, true).next().getBlockLocations().length);

    try (FSDataInputStream in = fs.openFile(file).build().get()) {
      ByteBuffer buffer = ByteBuffer.allocateDirect(6);
      in.seek(1);
      in.read(buffer.limit(3));
      in.unbuffer();
      in.readFully(7, buffer.limit(6));
      System.out.println("read " + StandardCharsets.UTF_8.decode(buffer.flip()));
      // Reflection loads every type in a signature, and fails if this Hadoop lacks one.
      in.getWrappedStream().getClass().getDeclaredMethods();
      System.out.println("vectored " + readVectored(in));
    }
  }

  private static CharSequence readVectored(FSDataInputStream in) throws Exception {
    Class<?> type;
    try {
      type = Class.forName("org.apache.hadoop.fs.FileRange");
    } catch (ClassNotFoundException e) {
      return "absent";
    }
    Object range = type.getMethod("createFileRange", long.class, int.class).invoke(null, 4L, 2);
    Method read = FSDataInputStream.class.getMethod("readVectored", List.class, IntFunction.class);
    read.invoke(in, List.of(range), (IntFunction<ByteBuffer>) ByteBuffer::allocate);
    Future<?> data = (Future<?>) type.getMethod("getData").invoke(range);
    return StandardCharsets.UTF_8.decode((ByteBuffer) data.get());
  }
}
