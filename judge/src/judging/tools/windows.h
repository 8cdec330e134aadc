/* The few things that pupils' generators take from Windows. Nearly all of them only make a seed. */
#include <sys/time.h>
#define __int64 long long
typedef unsigned int DWORD;
typedef union { long long QuadPart; } LARGE_INTEGER;
typedef struct { unsigned short wHour, wMinute, wSecond, wMilliseconds; } SYSTEMTIME;
struct _timeb { long long time; unsigned short millitm; };

static inline long long route_microseconds(void) {
    struct timeval now;
    gettimeofday(&now, 0);
    return now.tv_sec * 1000000LL + now.tv_usec;
}
static inline unsigned long long GetTickCount64(void) { return route_microseconds() / 1000; }
static inline DWORD GetTickCount(void) { return GetTickCount64(); }
static inline DWORD timeGetTime(void) { return GetTickCount(); }
static inline DWORD GetCurrentProcessId(void) { return route_microseconds() % 65536; }
static inline int QueryPerformanceCounter(LARGE_INTEGER *count) { count->QuadPart = route_microseconds(); return 1; }
static inline void _ftime(struct _timeb *now) { now->time = GetTickCount64() / 1000; now->millitm = GetTickCount64() % 1000; }
static inline void GetLocalTime(SYSTEMTIME *now) {
    unsigned long long ms = GetTickCount64();
    now->wHour = ms / 3600000 % 24; now->wMinute = ms / 60000 % 60;
    now->wSecond = ms / 1000 % 60; now->wMilliseconds = ms % 1000;
}
static inline void GetSystemTime(SYSTEMTIME *now) { GetLocalTime(now); }
/* A generator sleeps only to get a new time, and each run has one already. */
static inline void Sleep(DWORD ms) { (void)ms; }
