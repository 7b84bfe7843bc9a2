package io.mayfly;

import java.nio.ByteBuffer;

/** One range of a vectored read: from {@code position}, as many bytes as remain in {@code into}. */
public record ReadRange(long position, ByteBuffer into) {}
