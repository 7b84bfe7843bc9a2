/* What the files of the native library share. Handles passed to Java are plain pointers. */
#ifndef MAYFLY_BINDING_H
#define MAYFLY_BINDING_H

#include <errno.h>
#include <infiniband/verbs.h>
#include <jni.h>
#include <rdma/rdma_cma.h>
#include <stdbool.h>
#include <stdint.h>

#define UNUSED __attribute__((unused))

/* Defines the method `_name` of DiSNI's NativeDispatcher. */
#define DISNI(type, name, ...)                                                                    \
  JNIEXPORT type JNICALL Java_com_ibm_disni_verbs_impl_NativeDispatcher__1##name(                 \
      JNIEnv *env UNUSED, jobject self UNUSED, ##__VA_ARGS__)

/* Defines a static method of our own class Natives. */
#define MAYFLY(type, name, ...)                                                                   \
  JNIEXPORT type JNICALL Java_io_mayfly_transport_rdma_internal_verbs_Natives_##name(             \
      JNIEnv *env UNUSED, jclass self UNUSED, ##__VA_ARGS__)

/* DiSNI reads a negative handle or event as "none". */
enum { NONE = -1 };

static inline void *pointer(jlong handle) { return (void *)(uintptr_t)handle; }

static inline jlong handle_of(const void *object) {
  return object ? (jlong)(uintptr_t)object : NONE;
}

/* Throws an IOException that names the call and the error. */
void fail(JNIEnv *env, const char *call, int error);

/* The same for a call that pins memory; `bytes` is 0 when only the driver knows how much. */
void fail_pinning(JNIEnv *env, const char *call, int error, jlong bytes);

/* For calls that return -1 and set errno. */
static inline void check_errno(JNIEnv *env, const char *call, int result) {
  if (result != 0) fail(env, call, errno);
}

/* For calls that return the error's number. */
static inline void check_code(JNIEnv *env, const char *call, int code) {
  if (code != 0) fail(env, call, code > 0 ? code : errno);
}

/* For calls that return NULL and set errno. */
static inline jlong check_object(JNIEnv *env, const char *call, const void *object) {
  if (!object) fail(env, call, errno);
  return handle_of(object);
}

/* Whether `fd` became readable in time. A negative timeout waits without limit. */
bool await_readable(int fd, int timeout_ms);

/* Keeps reads of `fd` from blocking, and `fd` from child processes. */
void make_private_and_nonblocking(int fd);

#endif
