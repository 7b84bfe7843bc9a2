/** What a transport provides, and what a server provides to transports. */
@NullMarked
package io.mayfly.transport.internal.spi;

import org.jspecify.annotations.NullMarked;
