package io.mayfly.system.faults;

import static io.mayfly.testing.Bytes.contentOf;

import io.mayfly.Mayfly;
import io.mayfly.NodeReader;
import io.mayfly.NodeView;
import java.io.IOException;
import java.util.Arrays;

/** Holds a view of {@code /f}, and prints its hash each time that it is asked to. */
final class ViewerProgram {
  private ViewerProgram() {}

  public static void main(String[] arguments) throws IOException {
    try (Mayfly client = Mayfly.connect();
        NodeReader in = client.read("/f");
        NodeView view = in.view(0, in.length())) {
      do {
        System.out.println("sees " + Arrays.hashCode(contentOf(view)));
      } while (System.in.read() >= 0);
    }
  }
}
