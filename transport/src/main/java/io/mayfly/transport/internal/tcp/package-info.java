/** The TCP path: Netty in servers, and a socket that its callers poll in clients. */
@NullMarked
package io.mayfly.transport.internal.tcp;

import org.jspecify.annotations.NullMarked;
