// Each train is tried after every reachable train into its station.
// expect: 15=TLE 16-17=TLE 18-20=TLE *=AC
#include <algorithm>
#include <cstdio>
#include <vector>
struct Train { int x, y, p, q; } a[200005];
std::vector<std::pair<int, int>> arrived[100005];
int main() {
    int n, m, A, B, C, ans = 2e9;
    scanf("%d%d%d%d%d", &n, &m, &A, &B, &C);
    for (int i = 0; i < m; i++) scanf("%d%d%d%d", &a[i].x, &a[i].y, &a[i].p, &a[i].q);
    std::sort(a, a + m, [](Train u, Train v) { return u.p < v.p; });
    arrived[1].push_back({0, 0});
    for (Train *t = a; t < a + m; t++) {
        int f = 2e9;
        for (auto from : arrived[t->x]) {
            int w = t->p - from.first;
            if (w >= 0) f = std::min(f, from.second + (A * w + B) * w + C);
        }
        if (f < 2e9) arrived[t->y].push_back({t->q, f});
        if (t->y == n) ans = std::min(ans, f + t->q);
    }
    printf("%d\n", ans);
}
