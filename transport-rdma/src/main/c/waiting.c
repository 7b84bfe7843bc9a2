/* Sleeping until a completion, a connection event or another thread's call. DiSNI cannot. */
#include <fcntl.h>
#include <poll.h>
#include <sys/epoll.h>
#include <sys/eventfd.h>
#include <unistd.h>

#include "binding.h"

/* The same as in the class Natives. */
enum { CONNECTION_EVENT = 1, MAX_TAGS = 64 };

bool await_readable(int fd, int timeout_ms) {
  struct pollfd watched = {.fd = fd, .events = POLLIN};
  return poll(&watched, 1, timeout_ms) > 0;
}

void make_private_and_nonblocking(int fd) {
  fcntl(fd, F_SETFL, fcntl(fd, F_GETFL) | O_NONBLOCK);
  fcntl(fd, F_SETFD, FD_CLOEXEC);
}

MAYFLY(jint, openBell) {
  int bell = eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK);
  if (bell < 0) fail(env, "eventfd", errno);
  return bell;
}

MAYFLY(void, ringBell, jint bell) { eventfd_write(bell, 1); }

MAYFLY(void, closeDescriptor, jint fd) { close(fd); }

/* The bell may be NONE, and a channel 0. Consumes rings and a completion notice, but no event. */
MAYFLY(jint, sleep, jint bell, jlong event_channel, jlong completion_channel, jint timeout_ms) {
  struct rdma_event_channel *events = pointer(event_channel);
  struct ibv_comp_channel *completions = pointer(completion_channel);
  struct pollfd watched[] = {
      {.fd = bell, .events = POLLIN},
      {.fd = events ? events->fd : NONE, .events = POLLIN},
      {.fd = completions ? completions->fd : NONE, .events = POLLIN},
  };
  if (poll(watched, sizeof watched / sizeof *watched, timeout_ms) <= 0) return 0;

  eventfd_t rings;
  if (watched[0].revents) eventfd_read(bell, &rings);
  struct ibv_cq *queue;
  void *unused;
  if (watched[2].revents && ibv_get_cq_event(completions, &queue, &unused) == 0) {
    ibv_ack_cq_events(queue, 1);
  }
  return watched[1].revents ? CONNECTION_EVENT : 0;
}

static int watch_descriptor(int set, int fd, jint tag) {
  struct epoll_event interest = {.events = EPOLLIN, .data.u32 = (uint32_t)tag};
  return epoll_ctl(set, EPOLL_CTL_ADD, fd, &interest);
}

MAYFLY(jint, openWatch, jint bell) {
  int set = epoll_create1(EPOLL_CLOEXEC);
  if (set < 0 || watch_descriptor(set, bell, NONE) != 0) {
    fail(env, "epoll", errno);
    if (set >= 0) close(set);
  }
  return set;
}

MAYFLY(void, watch, jint set, jlong event_channel, jlong completion_channel, jint tag) {
  struct rdma_event_channel *events = pointer(event_channel);
  struct ibv_comp_channel *completions = pointer(completion_channel);
  int result = watch_descriptor(set, events->fd, tag);
  if (result == 0) result = watch_descriptor(set, completions->fd, tag);
  check_errno(env, "epoll_ctl", result);
}

/* Returns how many tags it stored. Consumes only the bell's rings. */
MAYFLY(jint, awaitWatched, jint set, jint bell, jintArray tags_out, jint timeout_ms) {
  struct epoll_event ready[MAX_TAGS];
  jint tags[MAX_TAGS];
  jint count = 0;
  int found = epoll_wait(set, ready, MAX_TAGS, timeout_ms);
  for (int i = 0; i < found; i++) {
    eventfd_t rings;
    if ((jint)ready[i].data.u32 == NONE) {
      eventfd_read(bell, &rings);
    } else {
      tags[count++] = (jint)ready[i].data.u32;
    }
  }
  (*env)->SetIntArrayRegion(env, tags_out, 0, count, tags);
  return count;
}
