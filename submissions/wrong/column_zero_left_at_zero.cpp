// The table's column for time 0 is left at 0, and is read only for a wait of 0.
// slip: an unreachable train at time 0
// trap: unreachable-train-leaves-at-zero
// expect: 5-8=WA 9=WA 11-14=WA 16-17=WA 18-20=WA *=AC
#include <algorithm>
#include <cstdio>
using namespace std;
const int INF = 2000000000;
struct Train { int x, y, p, q; } e[200005];
int n, m, A, B, C, cells, key[200005], dp[200005], first[100005];

int cell(int s, int t) { return lower_bound(key, key + cells, s * 1024 + t) - key; }

int main() {
    scanf("%d%d%d%d%d", &n, &m, &A, &B, &C);
    for (int i = 0; i < m; i++) {
        scanf("%d%d%d%d", &e[i].x, &e[i].y, &e[i].p, &e[i].q);
        key[i] = e[i].y * 1024 + e[i].q;
    }
    key[m] = 1024;
    sort(key, key + m + 1);
    cells = unique(key, key + m + 1) - key;
    for (int s = 1; s <= n + 1; s++) first[s] = cell(s, 0);
    for (int k = 0; k < cells; k++) dp[k] = INF;
    dp[cell(1, 0)] = 0;
    sort(e, e + m, [](const Train &a, const Train &b) { return a.p < b.p; });
    for (int i = 0; i < m; i++) {
        int least = e[i].p == 0 ? C : INF; // the bug
        for (int k = first[e[i].x]; k < first[e[i].x + 1]; k++) {
            int w = e[i].p - key[k] % 1024;
            if (w < 0) break;
            if (dp[k] != INF) least = min(least, dp[k] + A * w * w + B * w + C);
        }
        int to = cell(e[i].y, e[i].q);
        dp[to] = min(dp[to], least);
    }
    int best = INF;
    for (int k = first[n]; k < cells; k++) best = min(best, dp[k] + key[k] % 1024);
    printf("%d\n", best);
}
