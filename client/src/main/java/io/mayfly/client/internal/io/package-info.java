/** Reading and writing nodes' bytes. */
@NullMarked
package io.mayfly.client.internal.io;

import org.jspecify.annotations.NullMarked;
