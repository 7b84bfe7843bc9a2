/** Loads our native library for DiSNI, and adds what DiSNI lacks: deadlines, sleep and clean-up. */
@NullMarked
package io.mayfly.transport.rdma.internal.verbs;

import org.jspecify.annotations.NullMarked;
