// The time loop starts at 1, and misses trains that leave at 0.
// slip: time 0
// trap: departure-at-zero
// expect: 5-8=WA 9=WA 11-14=WA 16-17=WA 18-20=WA *=AC
#include <cstdio>
#include <vector>
using namespace std;
typedef long long ll;
const int N = 100001, M = 200001, T = 1000;
struct P { ll x, y; };
int n, m, x[M], y[M], p[M], q[M], hd[N];
ll A, B, C, f[M], ans = 1e18;
vector<int> out[1001], in[1001];
vector<P> h[N];
ll cross(P a, P b, P c) { return (b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x); }
void add(int s, P c) {
    vector<P> &v = h[s];
    if (!v.empty() && v.back().x == c.x && v.back().y <= c.y) return;
    while ((int)v.size() - hd[s] > 1 && cross(v[v.size() - 2], v.back(), c) <= 0) v.pop_back();
    v.push_back(c);
}
ll ask(int s, ll t) {
    vector<P> &v = h[s];
    auto at = [&](int k) { return v[k].y - 2 * A * t * v[k].x; };
    while (hd[s] + 1 < (int)v.size() && at(hd[s] + 1) <= at(hd[s])) hd[s]++;
    return at(hd[s]) + A * t * t + B * t + C;
}
int main() {
    scanf("%d%d%lld%lld%lld", &n, &m, &A, &B, &C);
    for (int i = 1; i <= m; i++) scanf("%d%d%d%d", x + i, y + i, p + i, q + i), out[p[i]].push_back(i);
    add(1, {0, 0});
    for (ll t = 1; t <= T; t++) { // the bug
        for (int i : in[t]) {
            add(y[i], {t, f[i] + A * t * t - B * t});
            if (y[i] == n && f[i] + t < ans) ans = f[i] + t;
        }
        for (int i : out[t])
            if (!h[x[i]].empty()) f[i] = ask(x[i], t), in[q[i]].push_back(i);
    }
    printf("%lld\n", ans);
}
