// The start's height in the hull has a C that no other point has.
// slip: a return that loses narrowly
// expect: 11-14=WA 18-20=WA *=AC
#include <algorithm>
#include <cstdio>
#include <queue>
using namespace std;
const long long INF = 1000000000000000LL;
struct Train { int x, y, p, q; } e[200005];
struct Point { long long time, height, cost; int station; };
bool operator<(const Point &a, const Point &b) { return a.time != b.time ? a.time > b.time : a.cost > b.cost; }
int n, m, head[100005];
long long A, B, C;
vector<Point> hull[100005];
priority_queue<Point> riding;

double slope(Point a, Point b) { return double(b.height - a.height) / (b.time - a.time); }

int main() {
    scanf("%d%d%lld%lld%lld", &n, &m, &A, &B, &C);
    for (int i = 0; i < m; i++) scanf("%d%d%d%d", &e[i].x, &e[i].y, &e[i].p, &e[i].q);
    sort(e, e + m, [](const Train &a, const Train &b) { return a.p < b.p; });
    hull[1].push_back({0, C, 0, 1});
    long long best = INF;
    for (int i = 0; i < m; i++) {
        long long p = e[i].p, q = e[i].q;
        for (; !riding.empty() && riding.top().time <= p; riding.pop()) {
            Point c = riding.top();
            vector<Point> &h = hull[c.station];
            if (!h.empty() && h.back().time == c.time) continue;
            while ((int)h.size() > head[c.station] + 1 && slope(h[h.size() - 2], h.back()) >= slope(h.back(), c)) h.pop_back();
            h.push_back(c);
        }
        vector<Point> &h = hull[e[i].x];
        int &k = head[e[i].x];
        if (h.empty()) continue;
        while (k + 1 < (int)h.size() && slope(h[k], h[k + 1]) <= 2 * A * p) k++;
        long long w = p - h[k].time, cost = h[k].cost + A * w * w + B * w + C;
        riding.push({q, cost + A * q * q - B * q, cost, e[i].y}); // the bug
        if (e[i].y == n) best = min(best, cost + q);
    }
    printf("%lld\n", best);
}
