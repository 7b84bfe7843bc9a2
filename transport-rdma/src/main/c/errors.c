/* Turns error numbers into Java exceptions. The class NativeFailures words them. */
#include <string.h>
#include <sys/resource.h>

#include "binding.h"

static void throw_failure(JNIEnv *env, const char *call, int error, jlong bytes, jlong limit) {
  jclass failures =
      (*env)->FindClass(env, "io/mayfly/transport/rdma/internal/verbs/NativeFailures");
  if (!failures) return;
  jmethodID describe = (*env)->GetStaticMethodID(
      env, failures, "describe", "(Ljava/lang/String;Ljava/lang/String;JJ)Ljava/io/IOException;");
  if (!describe) return;
  jstring name = (*env)->NewStringUTF(env, call);
  if (!name) return;
  char buffer[128];
  jstring text = (*env)->NewStringUTF(env, strerror_r(error, buffer, sizeof buffer));
  if (!text) return;
  jobject failure =
      (*env)->CallStaticObjectMethod(env, failures, describe, name, text, bytes, limit);
  if (!(*env)->ExceptionCheck(env)) (*env)->Throw(env, failure);
}

void fail(JNIEnv *env, const char *call, int error) { throw_failure(env, call, error, 0, NONE); }

void fail_pinning(JNIEnv *env, const char *call, int error, jlong bytes) {
  struct rlimit locked;
  /* The kernel answers EPERM when the limit is 0, and ENOMEM when it is merely too low. */
  bool limited = (error == ENOMEM || error == EPERM) && getrlimit(RLIMIT_MEMLOCK, &locked) == 0 &&
                 locked.rlim_cur != RLIM_INFINITY;
  throw_failure(env, call, error, bytes, limited ? (jlong)locked.rlim_cur : NONE);
}
