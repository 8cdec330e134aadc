// Searches from the start, and remembers the rest of the way from each arrival and each departure.
// expect: *=AC
#include <algorithm>
#include <cstdio>
#include <map>
#include <vector>
using namespace std;
const long long INF = 1000000000000000LL;
struct Train { int x, y, p, q; } e[200005];
struct Departure { int time, first, last; long long rest; };
int n, m;
long long A, B, C;
vector<Departure> board[100005];
map<int, long long> known[100005];

long long search(int s, int now) {
    if (s == n) return now;
    if (known[s].count(now)) return known[s][now];
    long long least = INF;
    for (Departure &d : board[s]) {
        long long w = d.time - now;
        if (w < 0) break;
        if (d.rest == -1) {
            d.rest = INF;
            for (int i = d.first; i <= d.last; i++) d.rest = min(d.rest, search(e[i].y, e[i].q));
        }
        least = min(least, d.rest + A * w * w + B * w + C);
    }
    return known[s][now] = least;
}

int main() {
    scanf("%d%d%lld%lld%lld", &n, &m, &A, &B, &C);
    for (int i = 0; i < m; i++) scanf("%d%d%d%d", &e[i].x, &e[i].y, &e[i].p, &e[i].q);
    sort(e, e + m, [](const Train &a, const Train &b) { return a.x != b.x ? a.x < b.x : a.p > b.p; });
    for (int i = 0; i < m; i++) {
        vector<Departure> &v = board[e[i].x];
        if (v.empty() || v.back().time != e[i].p) v.push_back({e[i].p, i, i, -1});
        v.back().last = i;
    }
    printf("%lld\n", search(1, 0));
}
