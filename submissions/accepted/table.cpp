// A 32-bit table of stations by times: right, and at the edge of both limits.
// expect: 15=AC|TLE 16-17=AC|TLE 18-20=AC|TLE *=AC
#include <algorithm>
#include <cstdio>
using namespace std;
const int INF = 0x3f3f3f3f;
struct Train { int x, y, p, q; } e[200005];
int n, m, A, B, C, dp[100005][1001];

int main() {
#ifndef ONLINE_JUDGE
    freopen("route.in", "r", stdin);
    freopen("route.out", "w", stdout);
#endif
    scanf("%d%d%d%d%d", &n, &m, &A, &B, &C);
    for (int i = 0; i < m; i++) scanf("%d%d%d%d", &e[i].x, &e[i].y, &e[i].p, &e[i].q);
    sort(e, e + m, [](const Train &a, const Train &b) { return a.p < b.p; });
    for (int s = 1; s <= n; s++)
        for (int t = 0; t <= 1000; t++) dp[s][t] = INF;
    dp[1][0] = 0;
    for (int i = 0; i < m; i++) {
        int least = dp[e[i].y][e[i].q], *from = dp[e[i].x];
        for (int t = 0, w = e[i].p; w >= 0; t++, w--)
            if (from[t] != INF) least = min(least, from[t] + A * w * w + B * w + C);
        dp[e[i].y][e[i].q] = least;
    }
    int best = INF;
    for (int t = 0; t <= 1000; t++) best = min(best, dp[n][t] + t);
    printf("%d\n", best);
}
