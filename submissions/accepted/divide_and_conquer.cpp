// Halves time. Across each cut, a later departure never prefers an earlier arrival, so halve those too.
// expect: *=AC
#include <algorithm>
#include <cstdio>
using namespace std;
const long long INF = 1000000000000000LL;
// Of a station's events at one time, the arrivals come first.
struct Event { int station, time, leaves, train; } v[400005], in[200005], out[200005];
int n, m, events, x[200005], y[200005], p[200005], q[200005];
long long A, B, C, f[200005];

void board(int l, int r, int low, int high) {
    if (l > r) return;
    int mid = (l + r) / 2, from = low;
    long long least = INF;
    for (int k = low; k <= high; k++) {
        long long w = out[mid].time - in[k].time, cost = f[in[k].train] + A * w * w + B * w + C;
        if (cost < least) least = cost, from = k;
    }
    f[out[mid].train] = min(f[out[mid].train], least);
    board(l, mid - 1, low, from);
    board(mid + 1, r, from, high);
}

// Leaves the events from l to r in order of station, and then of time.
void solve(int l, int r) {
    if (l == r) return;
    int mid = (l + r) / 2;
    solve(l, mid);
    int ins = 0, outs = 0;
    for (int i = l; i <= mid; i++)
        if (!v[i].leaves && f[v[i].train] < INF) in[ins++] = v[i];
    for (int i = mid + 1; i <= r; i++)
        if (v[i].leaves) out[outs++] = v[i];
    auto by_station = [](const Event &a, const Event &b) { return a.station < b.station; };
    stable_sort(out, out + outs, by_station);
    for (int i = 0, j; i < outs; i = j) {
        j = upper_bound(out, out + outs, out[i], by_station) - out;
        auto here = equal_range(in, in + ins, out[i], by_station);
        if (here.first != here.second) board(i, j - 1, here.first - in, here.second - in - 1);
    }
    solve(mid + 1, r);
    inplace_merge(v + l, v + mid + 1, v + r + 1, by_station);
}

int main() {
    scanf("%d%d%lld%lld%lld", &n, &m, &A, &B, &C);
    v[events++] = {1, 0, 0, 0};
    for (int i = 1; i <= m; i++) {
        scanf("%d%d%d%d", &x[i], &y[i], &p[i], &q[i]);
        v[events++] = {x[i], p[i], 1, i};
        v[events++] = {y[i], q[i], 0, i};
        f[i] = INF;
    }
    sort(v, v + events, [](const Event &a, const Event &b) { return a.time * 2 + a.leaves < b.time * 2 + b.leaves; });
    solve(0, events - 1);
    long long best = INF;
    for (int i = 1; i <= m; i++)
        if (y[i] == n) best = min(best, f[i] + q[i]);
    printf("%lld\n", best);
}
