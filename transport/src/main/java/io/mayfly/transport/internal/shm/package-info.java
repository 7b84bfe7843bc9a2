/** The same-host path: rings for calls, and mapped regions for data. */
@NullMarked
package io.mayfly.transport.internal.shm;

import org.jspecify.annotations.NullMarked;
