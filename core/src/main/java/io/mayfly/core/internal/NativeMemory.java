package io.mayfly.core.internal;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** Gives direct and mapped buffers back at a known time, instead of at some later collection. */
public final class NativeMemory {
  private static final @Nullable MethodHandle INVOKE_CLEANER = findCleaner();

  private NativeMemory() {}

  /**
   * Frees or unmaps a buffer that came straight from {@code allocateDirect} or {@code map}. Any
   * later access, through any slice, crashes the process, so the caller must rule that out. On a
   * runtime that does not allow this, the garbage collector does it later.
   */
  public static void free(ByteBuffer buffer) {
    if (INVOKE_CLEANER == null || !buffer.isDirect()) {
      return;
    }
    try {
      INVOKE_CLEANER.invokeExact(buffer);
    } catch (UnsupportedOperationException denied) {
      return; // the runtime forbids it, so the collector frees the buffer
    } catch (Throwable e) {
      throw new IllegalStateException("cannot free a direct buffer", e);
    }
  }

  private static @Nullable MethodHandle findCleaner() {
    try {
      Class<?> type = Class.forName("sun.misc.Unsafe");
      java.lang.reflect.Field instance = type.getDeclaredField("theUnsafe");
      instance.setAccessible(true);
      return MethodHandles.lookup()
          .findVirtual(type, "invokeCleaner", MethodType.methodType(void.class, ByteBuffer.class))
          .bindTo(instance.get(null));
    } catch (ReflectiveOperationException | RuntimeException e) {
      return null;
    }
  }
}
