import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FsShell;
import org.apache.hadoop.util.ToolRunner;

/** Runs each argument as one {@code hadoop fs} command, whose words are separated by bars. */
public class ShellCommands {
  public static void main(String[] commands) throws Exception {
    for (String command : commands) {
      String[] words = command.split("\\|");
      int status = ToolRunner.run(new Configuration(), new FsShell(), words);
      System.out.println("status " + status + " of " + words[0]);
    }
  }
}
