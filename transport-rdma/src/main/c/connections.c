/* Connection management, over librdmacm. DiSNI speaks IPv4 only. */
#include <string.h>

#include "binding.h"

/* DiSNI reuses its buffers without clearing the padding. */
static struct sockaddr_in address_at(jlong address) {
  const struct sockaddr_in *given = pointer(address);
  return (struct sockaddr_in){
      .sin_family = AF_INET, .sin_port = given->sin_port, .sin_addr = given->sin_addr};
}

static jint copy_address(const struct sockaddr *from, jlong to) {
  if (from->sa_family != AF_INET) return NONE;
  memcpy(pointer(to), from, sizeof(struct sockaddr_in));
  return 0;
}

/* Asks for as many READs in flight as both devices allow. */
static struct rdma_conn_param parameters(jint retries, jint not_ready_retries) {
  return (struct rdma_conn_param){.responder_resources = RDMA_MAX_RESP_RES,
                                  .initiator_depth = RDMA_MAX_INIT_DEPTH,
                                  .retry_count = (uint8_t)retries,
                                  .rnr_retry_count = (uint8_t)not_ready_retries};
}

/* librdmacm dereferences an id's device, which it has only once its address is resolved. */
static bool require_device(JNIEnv *env, const char *call, const struct rdma_cm_id *id) {
  if (!id->verbs) fail(env, call, ENODEV);
  return id->verbs != NULL;
}

DISNI(jlong, createEventChannel) {
  struct rdma_event_channel *channel = rdma_create_event_channel();
  if (channel) make_private_and_nonblocking(channel->fd);
  return check_object(env, "rdma_create_event_channel", channel);
}

DISNI(jint, destroyEventChannel, jlong channel) {
  rdma_destroy_event_channel(pointer(channel));
  return 0;
}

DISNI(jlong, createId, jlong channel, jshort port_space) {
  struct rdma_cm_id *id = NULL;
  check_errno(env, "rdma_create_id", rdma_create_id(pointer(channel), &id, NULL, port_space));
  return handle_of(id);
}

/* Also refuses the connection, if the id is a request that was never accepted. */
DISNI(jint, destroyCmId, jlong handle) {
  struct rdma_cm_id *id = pointer(handle);
  if (id->qp) rdma_destroy_qp(id);
  return rdma_destroy_id(id);
}

DISNI(jint, destroyEp, jlong id) {
  rdma_destroy_ep(pointer(id));
  return 0;
}

MAYFLY(void, moveToChannel, jlong id, jlong channel) {
  check_errno(env, "rdma_migrate_id", rdma_migrate_id(pointer(id), pointer(channel)));
}

DISNI(void, bindAddr, jlong id, jlong address) {
  struct sockaddr_in local = address_at(address);
  check_errno(env, "rdma_bind_addr", rdma_bind_addr(pointer(id), (struct sockaddr *)&local));
}

DISNI(void, listen, jlong id, jint backlog) {
  check_errno(env, "rdma_listen", rdma_listen(pointer(id), backlog));
}

DISNI(void, resolveAddr, jlong id, jlong source, jlong destination, jint timeout_ms) {
  struct sockaddr_in remote = address_at(destination);
  struct sockaddr *to = (struct sockaddr *)&remote;
  int result = rdma_resolve_addr(pointer(id), pointer(source), to, timeout_ms);
  check_errno(env, "rdma_resolve_addr", result);
}

DISNI(void, resolveRoute, jlong id, jint timeout_ms) {
  if (!require_device(env, "rdma_resolve_route", pointer(id))) return;
  check_errno(env, "rdma_resolve_route", rdma_resolve_route(pointer(id), timeout_ms));
}

DISNI(void, connect, jlong id, jint retries, jint not_ready_retries, jlong data, jbyte data_bytes) {
  struct rdma_conn_param request = parameters(retries, not_ready_retries);
  request.private_data = pointer(data);
  request.private_data_len = (uint8_t)data_bytes;
  if (!require_device(env, "rdma_connect", pointer(id))) return;
  check_errno(env, "rdma_connect", rdma_connect(pointer(id), &request));
}

DISNI(void, accept, jlong id, jint retries, jint not_ready_retries) {
  struct rdma_conn_param answer = parameters(retries, not_ready_retries);
  if (!require_device(env, "rdma_accept", pointer(id))) return;
  check_errno(env, "rdma_accept", rdma_accept(pointer(id), &answer));
}

/* An id that never connected may have no device, and then nothing to disconnect. */
DISNI(jint, disconnect, jlong handle) {
  struct rdma_cm_id *id = pointer(handle);
  return id->verbs ? rdma_disconnect(id) : NONE;
}

/* Acknowledges at once: destroying an id blocks for as long as one of its events is held. */
DISNI(jint, getCmEvent, jlong handle, jlong listener_out, jlong id_out, jint timeout_ms) {
  struct rdma_event_channel *channel = pointer(handle);
  struct rdma_cm_event *event;
  if (!await_readable(channel->fd, timeout_ms) || rdma_get_cm_event(channel, &event) != 0) {
    return NONE;
  }
  jint type = (jint)event->event;
  *(jlong *)pointer(listener_out) = handle_of(event->listen_id);
  *(jlong *)pointer(id_out) = handle_of(event->id);
  rdma_ack_cm_event(event);
  return type;
}

DISNI(jint, ackCmEvent, jint type UNUSED) { return 0; }

DISNI(jint, getSrcAddr, jlong id, jlong out) {
  return copy_address(rdma_get_local_addr(pointer(id)), out);
}

DISNI(jint, getDstAddr, jlong id, jlong out) {
  return copy_address(rdma_get_peer_addr(pointer(id)), out);
}

DISNI(jlong, getContext, jlong id) { return handle_of(((struct rdma_cm_id *)pointer(id))->verbs); }
