// Points 1-2: there is one route, so take the first n - 1 trains in order of time.
// expect: 1-2=AC *=WA
#include <algorithm>
#include <cstdio>
std::pair<int, int> ride[200005];
int main() {
    long long n, m, A, B, C, total = 0, now = 0;
    scanf("%lld%lld%lld%lld%lld", &n, &m, &A, &B, &C);
    for (int i = 0; i < m; i++) scanf("%*d%*d%d%d", &ride[i].first, &ride[i].second);
    std::sort(ride, ride + m);
    for (int i = 0; i < n - 1; i++) {
        long long t = ride[i].first - now;
        total += A * t * t + B * t + C;
        now = ride[i].second;
    }
    printf("%lld\n", total + now);
}
