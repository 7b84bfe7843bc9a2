/** The API's implementation. */
@NullMarked
package io.mayfly.client.internal;

import org.jspecify.annotations.NullMarked;
