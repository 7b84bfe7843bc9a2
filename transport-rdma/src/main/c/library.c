/* Loading, and the facts DiSNI asks for when it starts. */
#include <dlfcn.h>
#include <stddef.h>

#include "binding.h"

enum { DISNI_INTERFACE_VERSION = 32 };

/*
 * DiSNI calls System.loadLibrary("disni"), which cannot see into a jar. But JNI counts a library L
 * as already linked when the process exports JNI_OnLoad_L. So Java loads this file under any name,
 * and we then make its symbols global, which lets the JVM find the function below.
 */
JNIEXPORT jint JNICALL JNI_OnLoad_disni(JavaVM *vm UNUSED, void *reserved UNUSED) {
  return JNI_VERSION_1_8;
}

MAYFLY(jboolean, publishAsDisni) {
  static const char anchor = 0;
  Dl_info library;
  return dladdr(&anchor, &library) != 0 &&
         dlopen(library.dli_fname, RTLD_NOW | RTLD_NOLOAD | RTLD_GLOBAL) != NULL;
}

DISNI(jint, getVersion) { return DISNI_INTERFACE_VERSION; }

/* DiSNI lays these structures out itself, in direct buffers, and passes their addresses. */
DISNI(jint, getSockAddrInSize) { return sizeof(struct sockaddr_in); }
DISNI(jint, getIbvRecvWRSize) { return sizeof(struct ibv_recv_wr); }
DISNI(jint, getIbvSendWRSize) { return sizeof(struct ibv_send_wr); }
DISNI(jint, getIbvSgeSize) { return sizeof(struct ibv_sge); }
DISNI(jint, getIbvWCSize) { return sizeof(struct ibv_wc); }
DISNI(jint, getRemoteAddressOffset) { return offsetof(struct ibv_send_wr, wr.rdma.remote_addr); }
DISNI(jint, getRKeyOffset) { return offsetof(struct ibv_send_wr, wr.rdma.rkey); }

/* The offsets that it does not ask for. */
_Static_assert(offsetof(struct ibv_send_wr, send_flags) == 32, "DiSNI needs a 64-bit layout");
_Static_assert(offsetof(struct ibv_recv_wr, num_sge) == 24, "DiSNI needs a 64-bit layout");
_Static_assert(offsetof(struct ibv_wc, byte_len) == 20, "DiSNI needs a 64-bit layout");
