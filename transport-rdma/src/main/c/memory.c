/* Devices, protection domains and registered memory. */
#include "binding.h"

DISNI(jint, getContextFd, jlong device) { return ((struct ibv_context *)pointer(device))->cmd_fd; }

DISNI(jint, getContextNumCompVectors, jlong device) {
  return ((struct ibv_context *)pointer(device))->num_comp_vectors;
}

DISNI(jlong, allocPd, jlong device) {
  return check_object(env, "ibv_alloc_pd", ibv_alloc_pd(pointer(device)));
}

DISNI(jint, deallocPd, jlong domain) { return ibv_dealloc_pd(pointer(domain)); }

DISNI(jint, getPdHandle, jlong domain) { return (jint)((struct ibv_pd *)pointer(domain))->handle; }

DISNI(jlong, regMr, jlong domain, jlong address, jint bytes, jint access, jlong local_key_out,
      jlong remote_key_out, jlong handle_out) {
  struct ibv_mr *region =
      ibv_reg_mr(pointer(domain), pointer(address), (size_t)bytes, (unsigned)access);
  if (!region) {
    fail_pinning(env, "ibv_reg_mr", errno, bytes);
    return NONE;
  }
  *(uint32_t *)pointer(local_key_out) = region->lkey;
  *(uint32_t *)pointer(remote_key_out) = region->rkey;
  *(uint32_t *)pointer(handle_out) = region->handle;
  return handle_of(region);
}

DISNI(void, deregMr, jlong region) {
  check_code(env, "ibv_dereg_mr", ibv_dereg_mr(pointer(region)));
}

/* What on-demand paging can do on a reliable connection, or NONE. */
DISNI(jint, queryOdpSupport, jlong device) {
  struct ibv_device_attr_ex facts;
  bool offered = ibv_query_device_ex(pointer(device), NULL, &facts) == 0 &&
                 (facts.odp_caps.general_caps & IBV_ODP_SUPPORT);
  return offered ? (jint)facts.odp_caps.per_transport_caps.rc_odp_caps : NONE;
}

DISNI(jint, expPrefetchMr, jlong handle, jlong address, jint bytes) {
  struct ibv_mr *region = pointer(handle);
  struct ibv_sge range = {
      .addr = (uint64_t)address, .length = (uint32_t)bytes, .lkey = region->lkey};
  check_code(env, "ibv_advise_mr",
             ibv_advise_mr(region->pd, IBV_ADVISE_MR_ADVICE_PREFETCH_WRITE, 0, &range, 1));
  return 0;
}
