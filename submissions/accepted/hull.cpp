// The textbook solution: a convex hull for each station, swept by time, with a fast reader.
// expect: *=AC
#include <cstdio>
#include <vector>
using namespace std;

char buffer[1 << 16];
size_t at, filled;
inline int next_char() {
    if (at == filled) at = 0, filled = fread(buffer, 1, sizeof buffer, stdin);
    return at == filled ? EOF : buffer[at++];
}
inline int next_int() {
    int c = next_char(), value = 0;
    while (c != EOF && c < '0') c = next_char();
    for (; c >= '0'; c = next_char()) value = value * 10 + (c - '0');
    return value;
}

// The arrays are sized for the strengthened edition too.
const int N = 100005, M = 1000005, T = 40005;
struct Point { long long x, y; };
int x[M], y[M], q[M];
long long f[M];
vector<int> leaving[T], arriving[T];
vector<Point> hull[N];
size_t head[N];

void insert(int s, Point c) {
    vector<Point> &h = hull[s];
    if (h.size() > head[s] && h.back().x == c.x) {
        if (h.back().y <= c.y) return;
        h.pop_back();
    }
    while (h.size() > head[s] + 1) {
        Point a = h[h.size() - 2], b = h.back();
        if ((b.y - a.y) * (c.x - b.x) < (c.y - b.y) * (b.x - a.x)) break;
        h.pop_back();
    }
    h.push_back(c);
}

int main() {
    int n = next_int(), m = next_int(), last = 0;
    long long A = next_int(), B = next_int(), C = next_int(), best = 4000000000000000000LL;
    for (int i = 0; i < m; i++) {
        x[i] = next_int(), y[i] = next_int();
        leaving[next_int()].push_back(i);
        q[i] = next_int();
        if (q[i] > last) last = q[i];
    }
    insert(1, {0, 0});
    for (long long t = 0; t <= last; t++) {
        for (int i : arriving[t]) {
            insert(y[i], {t, f[i] + A * t * t - B * t});
            if (y[i] == n && f[i] + t < best) best = f[i] + t;
        }
        for (int i : leaving[t]) {
            vector<Point> &h = hull[x[i]];
            size_t &k = head[x[i]];
            if (h.empty()) continue;
            while (k + 1 < h.size() && h[k + 1].y - h[k].y <= 2 * A * t * (h[k + 1].x - h[k].x)) k++;
            f[i] = h[k].y - 2 * A * t * h[k].x + A * t * t + B * t + C;
            arriving[q[i]].push_back(i);
        }
    }
    printf("%lld\n", best);
}
