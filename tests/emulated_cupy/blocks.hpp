// Runs a grid as real blocks, with barriers, shuffles, shared memory and atomics.
//
// Each thread is a fiber. A warp runs as far ahead of the next as its barriers allow, so a missing
// one changes results. ThreadSanitizer is told of no order between fibers but that of the barriers,
// so it also sees the races that this schedule hides. Shared memory must be declared in the kernel
// itself, and a barrier or a shuffle must be met by the whole block or warp.
#pragma once

#include <pthread.h>
#include <sched.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <ucontext.h>
#include <unistd.h>

#ifdef __SANITIZE_THREAD__
#include <sanitizer/tsan_interface.h>
#define __shared__ static thread_local  // each block has an OS thread of its own
#define IF_TSAN(...) __VA_ARGS__
#else
#define __shared__ static __attribute__((section("shared")))  // so that it can be poisoned
#define IF_TSAN(...)
#endif
#ifdef __SANITIZE_ADDRESS__
#include <sanitizer/common_interface_defs.h>
#define IF_ASAN(...) __VA_ARGS__
#else
#define IF_ASAN(...)
#endif
// The scheduler's own state is no part of the kernel.
#define UNSEEN __attribute__((no_sanitize("thread", "address"), noinline))

extern "C" __attribute__((weak)) char __start_shared[], __stop_shared[];

namespace host {

inline void require(bool condition, const char* message) {
  if (condition) return;
  fprintf(stderr, "%s\n", message);
  _exit(3);
}

constexpr unsigned kWarp = 32, kMostThreads = 1024, kStackBytes = 1 << 17;
enum class Waits { no, for_warp, for_block, ended };

struct Fiber {
  ucontext_t context;  // where it starts
  void* paused[5];     // where it goes on
  bool started;
  char* stack;
  void* identity;  // for ThreadSanitizer
  Waits waits;
  int line;
  // What alternates keeps a thread that has gone on apart from one that has yet to wake.
  unsigned exchanges, warp_barriers, block_barriers;
  unsigned long long sent[2];
};

static Fiber fibers[kMostThreads], scheduler;
static unsigned thread, block, threads, blocks;
static void (*kernel)();
static char block_order[2], warp_order[kMostThreads / kWarp][2], grid_order;
static const void* scheduler_stack;
static size_t scheduler_bytes;

struct Dimension {
  unsigned x;
};
UNSEEN inline Dimension read(const unsigned& number) { return {number}; }

// `swapcontext` would make a system call for each lane of each shuffle.
UNSEEN inline void enter(Fiber& fiber) {
  if (fiber.started) __builtin_longjmp(fiber.paused, 1);
  fiber.started = true;
  setcontext(&fiber.context);
}
UNSEEN inline void hand_over(Fiber& from, Fiber& to) {
  from.started = true;
  if (!__builtin_setjmp(from.paused)) enter(to);
}

UNSEEN inline void wait(Waits reason, int line) {
  Fiber& self = fibers[thread];
  self.waits = reason, self.line = line;
  IF_ASAN(void* kept; __sanitizer_start_switch_fiber(&kept, scheduler_stack, scheduler_bytes));
  IF_TSAN(__tsan_switch_to_fiber(scheduler.identity, __tsan_switch_to_fiber_no_sync));
  hand_over(self, scheduler);
  IF_ASAN(__sanitizer_finish_switch_fiber(kept, nullptr, nullptr));
}

UNSEEN inline void resume(unsigned number) {
  Fiber& fiber = fibers[thread = number];
  IF_ASAN(void* kept; __sanitizer_start_switch_fiber(&kept, fiber.stack, kStackBytes));
  IF_TSAN(__tsan_switch_to_fiber(fiber.identity, __tsan_switch_to_fiber_no_sync));
  hand_over(scheduler, fiber);
  IF_ASAN(__sanitizer_finish_switch_fiber(kept, nullptr, nullptr));
}

UNSEEN inline void live() {
  IF_ASAN(__sanitizer_finish_switch_fiber(nullptr, &scheduler_stack, &scheduler_bytes));
  kernel();
  IF_TSAN(__tsan_release(&grid_order));
  wait(Waits::ended, 0);
}

UNSEEN inline void barrier(Waits scope, int line) {
  Fiber& self = fibers[thread];
  char* order = scope == Waits::for_block ? &block_order[self.block_barriers++ % 2]
                                          : &warp_order[thread / kWarp][self.warp_barriers++ % 2];
  IF_TSAN(__tsan_release(order));
  wait(scope, line);
  IF_TSAN(__tsan_acquire(order));
}

// Each lane's bits, once all have sent theirs. As in CUDA, this orders no memory.
UNSEEN inline void exchange(unsigned mask, unsigned long long bits, int line) {
  require(mask == ~0u && threads % kWarp == 0, "only whole warps are emulated");
  fibers[thread].sent[++fibers[thread].exchanges % 2] = bits;
  wait(Waits::for_warp, line);
}
UNSEEN inline unsigned long long sent_by(unsigned lane) {
  return fibers[thread - thread % kWarp + lane].sent[fibers[thread].exchanges % 2];
}

// What some threads wait for, which must be the same thing in the same place.
UNSEEN inline Waits meeting(unsigned first, unsigned end) {
  for (unsigned k = first; k < end; ++k)
    require(fibers[k].waits == fibers[first].waits && fibers[k].line == fibers[first].line,
            "the threads diverge at a barrier or a shuffle");
  return fibers[first].waits;
}

UNSEEN inline void run_block() {
  IF_TSAN(scheduler.identity = __tsan_get_current_fiber());
  for (volatile char* byte = __start_shared; byte != __stop_shared; ++byte) *byte = char(0xF1);
  for (unsigned k = 0; k < threads; ++k) {
    Fiber& fiber = fibers[k];
    fiber.started = false;
    fiber.exchanges = fiber.warp_barriers = fiber.block_barriers = 0;
    fiber.stack = static_cast<char*>(fiber.stack ? fiber.stack : malloc(kStackBytes));
    IF_TSAN(fiber.identity = __tsan_create_fiber(0));
    getcontext(&fiber.context);
    fiber.context.uc_stack.ss_sp = fiber.stack, fiber.context.uc_stack.ss_size = kStackBytes;
    makecontext(&fiber.context, live, 0);
  }
  const unsigned warps = (threads + kWarp - 1) / kWarp;
  do {
    for (unsigned turn = 0; turn < warps; ++turn) {  // odd blocks go backwards
      const unsigned first = kWarp * (block % 2 ? warps - 1 - turn : turn);
      const unsigned end = first + kWarp < threads ? first + kWarp : threads;
      do
        for (unsigned k = first; k < end; ++k) resume(block % 2 ? first + end - 1 - k : k);
      while (meeting(first, end) == Waits::for_warp);
    }
  } while (meeting(0, threads) == Waits::for_block);
  IF_TSAN(for (unsigned k = 0; k < threads; ++k) {
    // A fiber that takes the place of another counts as coming after it.
    if ((blocks - block) * threads > kMostThreads) __tsan_destroy_fiber(fibers[k].identity);
    fibers[k].stack = nullptr;  // the next block's use of it would look like a race
  })
}

#ifdef __SANITIZE_THREAD__
// A join would order one block before the next.
static volatile bool block_runs;
UNSEEN inline void* block_thread(void*) {
  run_block();
  __sync_synchronize();
  block_runs = false;
  return nullptr;
}
UNSEEN inline void start_block() {
  pthread_t handle;
  block_runs = true;
  require(pthread_create(&handle, nullptr, block_thread, nullptr) == 0, "no thread for a block");
  pthread_detach(handle);
  while (block_runs) sched_yield();
}
#else
inline void start_block() { run_block(); }
#endif

// Blocks run last to first, which no kernel may notice. Threads that never meet need no fibers.
UNSEEN inline void run_grid(void (*body)(), unsigned grid, unsigned size, bool threads_meet) {
  kernel = body, blocks = grid, threads = size;
  IF_TSAN(threads_meet = true);
  for (block = blocks; block-- > 0;)
    if (threads_meet)
      start_block();
    else
      for (thread = 0; thread < threads; ++thread) kernel();
  IF_TSAN(__tsan_acquire(&grid_order));
}

inline int lane() { return read(thread).x % kWarp; }

template <class T>
T shuffle(int line, unsigned mask, T value, int source) {
  unsigned long long bits = 0;
  memcpy(&bits, &value, sizeof value);
  exchange(mask, bits, line);
  if (source >= 0 && source < int(kWarp)) bits = sent_by(source);
  memcpy(&value, &bits, sizeof value);
  return value;
}

inline unsigned ballot(int line, unsigned mask, bool vote) {
  exchange(mask, vote, line);
  unsigned votes = 0;
  for (unsigned k = 0; k < kWarp; ++k) votes |= unsigned(sent_by(k)) << k;
  return votes;
}

template <class T, class F>
T update(T* place, F change) {
  T old = __atomic_load_n(place, __ATOMIC_RELAXED);
  while (!__atomic_compare_exchange_n(place, &old, change(old), false, __ATOMIC_RELAXED,
                                      __ATOMIC_RELAXED)) {
  }
  return old;
}

}  // namespace host

#define threadIdx host::read(host::thread)
#define blockIdx host::read(host::block)
#define blockDim host::read(host::threads)
#define gridDim host::read(host::blocks)

#define __syncthreads() host::barrier(host::Waits::for_block, __LINE__)
#define __syncwarp() host::barrier(host::Waits::for_warp, __LINE__)
#define __shfl_sync(mask, x, from) host::shuffle(__LINE__, mask, x, (from) & 31)
#define __shfl_up_sync(mask, x, by) host::shuffle(__LINE__, mask, x, host::lane() - int(by))
#define __shfl_down_sync(mask, x, by) host::shuffle(__LINE__, mask, x, host::lane() + int(by))
#define __shfl_xor_sync(mask, x, bits) host::shuffle(__LINE__, mask, x, host::lane() ^ (bits))
#define __ballot_sync(mask, vote) host::ballot(__LINE__, mask, vote)
#define __any_sync(mask, vote) (host::ballot(__LINE__, mask, vote) != 0)

// Of integers alone: the order of atomic sums would change the last bits of floats.
template <class T>
T atomicAdd(T* place, decltype(+T()) x) {
  return __atomic_fetch_add(place, x, __ATOMIC_RELAXED);
}
template <class T>
T atomicMin(T* place, decltype(+T()) x) {
  return host::update(place, [x](T old) { return x < old ? x : old; });
}
template <class T>
T atomicMax(T* place, decltype(+T()) x) {
  return host::update(place, [x](T old) { return x > old ? x : old; });
}
