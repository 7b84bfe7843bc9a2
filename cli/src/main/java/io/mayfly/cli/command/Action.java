package io.mayfly.cli.command;

import java.io.IOException;

/** A subcommand, once picocli has filled in its options. */
public interface Action {
  /**
   * Does the work on the calling thread. An interrupt asks it to clean up and end.
   *
   * @throws UsageException for exit status 2; any other failure gives 1
   */
  void run(Invocation invocation) throws IOException, InterruptedException;
}
