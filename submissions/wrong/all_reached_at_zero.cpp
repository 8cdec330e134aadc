// Every station counts as reached at time 0.
// trap: unreachable-at-zero
// expect: 1-2=AC|WA *=WA
#include <bits/stdc++.h>
#define int long long
using namespace std;
struct Train { int x, y, p, q, dp; } e[200005];
int n, m, A, B, C, l[100005], ans = 1e18;
vector<int> Q[100005];
priority_queue<pair<int, int>> riding;
int X(int i) { return e[i].q; }
int Y(int i) { return e[i].dp + A * e[i].q * e[i].q - B * e[i].q; }
double slope(int i, int j) {
    if (X(i) == X(j)) return Y(j) < Y(i) ? -1e18 : 1e18;
    return (double)(Y(j) - Y(i)) / (X(j) - X(i));
}
signed main() {
    scanf("%lld%lld%lld%lld%lld", &n, &m, &A, &B, &C);
    for (int i = 1; i <= m; i++) scanf("%lld%lld%lld%lld", &e[i].x, &e[i].y, &e[i].p, &e[i].q);
    sort(e + 1, e + m + 1, [](const Train &a, const Train &b) { return a.p < b.p; });
    for (int s = 1; s <= n; s++) Q[s].push_back(0); // the bug
    for (int i = 1; i <= m; i++) {
        for (; !riding.empty() && -riding.top().first <= e[i].p; riding.pop()) {
            int j = riding.top().second, s = e[j].y;
            auto &v = Q[s];
            while ((int)v.size() > l[s] + 1 && slope(v.end()[-2], v.back()) >= slope(v.back(), j)) v.pop_back();
            v.push_back(j);
        }
        auto &v = Q[e[i].x];
        int &k = l[e[i].x];
        if (v.empty()) continue;
        while (k + 1 < (int)v.size() && slope(v[k], v[k + 1]) <= 2 * A * e[i].p) k++;
        int w = e[i].p - e[v[k]].q;
        e[i].dp = e[v[k]].dp + A * w * w + B * w + C;
        riding.push({-e[i].q, i});
        if (e[i].y == n) ans = min(ans, e[i].dp + e[i].q);
    }
    printf("%lld\n", ans);
}
