package io.mayfly.system.manners;

import static io.mayfly.CreateOptions.defaults;
import static java.nio.ByteBuffer.wrap;

import io.mayfly.Mayfly;
import io.mayfly.NodeReader;
import java.io.IOException;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Random;

/** Uses only the public API and the JDK, and closes nothing. */
final class ForgetfulProgram {
  private ForgetfulProgram() {}

  public static void main(String[] arguments) throws IOException {
    Mayfly client = Mayfly.connect();
    byte[] bytes = new byte[300_000];
    new Random(1).nextBytes(bytes);
    client.openOwner(Duration.ofMinutes(1));
    for (String storageClass : List.of("dram", "flash")) {
      String file = "/" + storageClass;
      client.writeFileAsync(file, wrap(bytes), defaults().pinToClass(storageClass)).join();
      NodeReader in = client.read(file);
      in.view(0, 10);
      if (!Arrays.equals(in.readAllBytes(), bytes)) {
        throw new AssertionError("other bytes came back from " + storageClass);
      }
    }
    client.createFile("/open").write(bytes);
    System.out.println("over " + client.transport().kind());
  }
}
