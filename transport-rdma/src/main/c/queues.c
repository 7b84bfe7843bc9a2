/* Queue pairs and completion queues: everything that runs once per operation. */
#include "binding.h"

/* DiSNI does not pass this limit down, and no work request of ours or of jNVMf has more. */
enum { BUFFERS_PER_REQUEST = 1 };

DISNI(jlong, createQP, jlong handle, jlong domain, jlong send_queue, jlong receive_queue, jint type,
      jint sends, jint receives, jint inline_bytes) {
  struct rdma_cm_id *id = pointer(handle);
  struct ibv_qp_init_attr wanted = {
      .send_cq = pointer(send_queue),
      .recv_cq = pointer(receive_queue),
      .qp_type = (enum ibv_qp_type)type,
      .cap = {.max_send_wr = (uint32_t)sends,
              .max_recv_wr = (uint32_t)receives,
              .max_send_sge = BUFFERS_PER_REQUEST,
              .max_recv_sge = BUFFERS_PER_REQUEST,
              .max_inline_data = (uint32_t)inline_bytes},
  };
  if (rdma_create_qp(id, pointer(domain), &wanted) != 0) {
    fail_pinning(env, "rdma_create_qp", errno, 0);
    return NONE;
  }
  return handle_of(id->qp);
}

DISNI(jint, destroyQP, jlong handle) {
  struct rdma_cm_id *id = pointer(handle);
  if (id->qp) rdma_destroy_qp(id);
  return 0;
}

/* DiSNI never passes the attributes, and librdmacm makes every change of state itself. */
DISNI(jint, modifyQP, jlong pair UNUSED, jlong attributes UNUSED) {
  fail(env, "ibv_modify_qp", EOPNOTSUPP);
  return NONE;
}

DISNI(jint, getQpNum, jlong pair) { return (jint)((struct ibv_qp *)pointer(pair))->qp_num; }

DISNI(void, postSend, jlong pair, jlong requests) {
  struct ibv_send_wr *refused;
  check_code(env, "ibv_post_send", ibv_post_send(pointer(pair), pointer(requests), &refused));
}

DISNI(void, postRecv, jlong pair, jlong requests) {
  struct ibv_recv_wr *refused;
  check_code(env, "ibv_post_recv", ibv_post_recv(pointer(pair), pointer(requests), &refused));
}

DISNI(jlong, createCompChannel, jlong device) {
  struct ibv_comp_channel *channel = ibv_create_comp_channel(pointer(device));
  if (channel) make_private_and_nonblocking(channel->fd);
  return check_object(env, "ibv_create_comp_channel", channel);
}

DISNI(jint, destroyCompChannel, jlong channel) {
  return ibv_destroy_comp_channel(pointer(channel));
}

DISNI(jlong, createCQ, jlong device, jlong channel, jint entries, jint vector) {
  struct ibv_cq *queue = ibv_create_cq(pointer(device), entries, NULL, pointer(channel), vector);
  if (!queue) fail_pinning(env, "ibv_create_cq", errno, 0);
  return handle_of(queue);
}

DISNI(jint, destroyCQ, jlong queue) { return ibv_destroy_cq(pointer(queue)); }

DISNI(jint, pollCQ, jlong queue, jint most, jlong completions_out) {
  return ibv_poll_cq(pointer(queue), most, pointer(completions_out));
}

DISNI(jint, reqNotifyCQ, jlong queue, jint solicited_only) {
  check_code(env, "ibv_req_notify_cq", ibv_req_notify_cq(pointer(queue), solicited_only));
  return 0;
}

/* Acknowledges at once: destroying a queue blocks for as long as one of its notices is held. */
DISNI(jint, getCqEvent, jlong handle, jint timeout_ms) {
  struct ibv_comp_channel *channel = pointer(handle);
  struct ibv_cq *queue;
  void *unused;
  if (!await_readable(channel->fd, timeout_ms) || ibv_get_cq_event(channel, &queue, &unused) != 0) {
    return NONE;
  }
  ibv_ack_cq_events(queue, 1);
  return 0;
}

DISNI(jint, ackCqEvent, jlong queue UNUSED, jint notices UNUSED) { return 0; }
