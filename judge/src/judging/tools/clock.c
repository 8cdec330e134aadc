/* Preloaded into a generator, so that its day begins at the second in the variable CLOCK. */
#include <stdlib.h>
#include <sys/syscall.h>
#include <time.h>
#include <unistd.h>

/* Under names of our own, since the headers' declarations differ between C libraries. */
int shifted_clock_gettime(clockid_t clock, struct timespec *now) __asm__("clock_gettime");
int shifted_gettimeofday(long now[2], void *zone) __asm__("gettimeofday");
time_t shifted_time(time_t *now) __asm__("time");

int shifted_clock_gettime(clockid_t clock, struct timespec *now) {
    static long long first;
    const char *start = getenv("CLOCK");
    int status = syscall(SYS_clock_gettime, clock, now);
    if (status == 0 && start && (clock == CLOCK_REALTIME || clock == CLOCK_REALTIME_COARSE)) {
        long long nanoseconds = now->tv_sec * 1000000000LL + now->tv_nsec;
        if (first == 0) first = nanoseconds;
        nanoseconds = nanoseconds > first ? nanoseconds - first : 0;
#ifdef FINE_CLOCK
        /* Some generators take only the microseconds as their seed, so those must differ too. */
        nanoseconds += atoll(start) * 999331 % 1000000000;
#endif
        now->tv_sec = atoll(start) + nanoseconds / 1000000000;
        now->tv_nsec = nanoseconds % 1000000000;
    }
    return status;
}

int shifted_gettimeofday(long now[2], void *zone) {
    struct timespec exact;
    int status = shifted_clock_gettime(CLOCK_REALTIME, &exact);
    if (now) now[0] = exact.tv_sec, now[1] = exact.tv_nsec / 1000;
    return status;
}

time_t shifted_time(time_t *now) {
    struct timespec exact;
    shifted_clock_gettime(CLOCK_REALTIME, &exact);
    if (now) *now = exact.tv_sec;
    return exact.tv_sec;
}

#ifdef WINDOWS_RAND
/* The linear congruential generator of Microsoft's C library, which gives 15 bits. */
static unsigned state = 1;

void srand(unsigned seed) { state = seed; }

int rand(void) {
    state = state * 214013 + 2531011;
    return state >> 16 & 32767;
}
#endif
