/** Starts stores for tests, in this process or in others, and checks what they hold. */
@NullMarked
package io.mayfly.testing;

import org.jspecify.annotations.NullMarked;
