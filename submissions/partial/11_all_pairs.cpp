// Points 1-14: for each train, try every earlier one.
// expect: 15=TLE 16-17=TLE 18-20=TLE *=AC
#include <algorithm>
#include <cstdio>
struct Train { int x, y, p, q; long long f; } a[200005];
int main() {
    long long n, m, A, B, C, best = 1e18;
    scanf("%lld%lld%lld%lld%lld", &n, &m, &A, &B, &C);
    for (int i = 1; i <= m; i++) scanf("%d%d%d%d", &a[i].x, &a[i].y, &a[i].p, &a[i].q);
    std::sort(a + 1, a + m + 1, [](Train u, Train v) { return u.p < v.p; });
    a[0].y = 1;
    for (int i = 1; i <= m; i++) {
        a[i].f = 1e18;
        for (int j = 0; j < i; j++) {
            long long t = a[i].p - a[j].q;
            if (a[j].y == a[i].x && t >= 0) a[i].f = std::min(a[i].f, a[j].f + A * t * t + B * t + C);
        }
        if (a[i].y == n) best = std::min(best, a[i].f + a[i].q);
    }
    printf("%lld\n", best);
}
