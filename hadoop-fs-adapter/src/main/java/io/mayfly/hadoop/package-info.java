/** Hadoop's two file-system interfaces, on the public client API. */
@NullMarked
package io.mayfly.hadoop;

import org.jspecify.annotations.NullMarked;
