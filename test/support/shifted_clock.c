/* Preloaded, this shifts a process's wall clock by the seconds in the file SHIFTED_CLOCK, which
 * may change at any time. Deadlines on that clock are shifted back for the kernel. */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <fcntl.h>
#include <pthread.h>
#include <semaphore.h>
#include <stdint.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/time.h>
#include <time.h>

#define REAL(name) ((__typeof__(&name))dlsym(RTLD_NEXT, #name))

static const int64_t no_shift;
static const volatile int64_t *shift = &no_shift;

__attribute__((constructor)) static void map_the_file(void) {
  int file = open(getenv("SHIFTED_CLOCK"), O_RDONLY | O_CLOEXEC);
  shift = mmap(NULL, sizeof *shift, PROT_READ, MAP_SHARED, file, 0);
}

int clock_gettime(clockid_t clock, struct timespec *now) {
  static __typeof__(&clock_gettime) real;
  if (!real) real = REAL(clock_gettime);
  int result = real(clock, now);
  if (clock == CLOCK_REALTIME) now->tv_sec += *shift;
  return result;
}

int gettimeofday(struct timeval *now, void *zone) {
  int result = REAL(gettimeofday)(now, zone);
  now->tv_sec += *shift;
  return result;
}

static struct timespec unshifted(const struct timespec *deadline) {
  struct timespec real = *deadline;
  /* One that is nowhere near the wall clock is on the monotonic one. */
  if (real.tv_sec > 1000000000) real.tv_sec -= *shift;
  return real;
}

int pthread_cond_timedwait(pthread_cond_t *condition, pthread_mutex_t *mutex,
                           const struct timespec *deadline) {
  struct timespec real = unshifted(deadline);
  clockid_t clock = real.tv_sec > 1000000000 ? CLOCK_REALTIME : CLOCK_MONOTONIC;
  return pthread_cond_clockwait(condition, mutex, clock, &real);
}

int pthread_mutex_timedlock(pthread_mutex_t *mutex, const struct timespec *deadline) {
  struct timespec real = unshifted(deadline);
  return pthread_mutex_clocklock(mutex, CLOCK_REALTIME, &real);
}

int sem_timedwait(sem_t *semaphore, const struct timespec *deadline) {
  struct timespec real = unshifted(deadline);
  return sem_clockwait(semaphore, CLOCK_REALTIME, &real);
}
