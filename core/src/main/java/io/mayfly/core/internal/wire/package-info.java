/** Frames, operation codes, and the little-endian encoding of messages. */
@NullMarked
package io.mayfly.core.internal.wire;

import org.jspecify.annotations.NullMarked;
