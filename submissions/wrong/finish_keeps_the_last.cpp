// Of the trains that reach station n at one time, only the last to be boarded counts.
// slip: equal arrivals at station n
// expect: 11-14=WA 18-20=WA *=AC
#include <algorithm>
#include <cstdio>
#include <vector>
using namespace std;
const long long INF = 1000000000000000LL;
struct Train { int x, y, p, q; } e[200005];
int n, m, order[200005], head[100005];
long long A, B, C, f[200005], home[1001];
vector<int> hull[100005];

long long height(int i) { return f[i] + A * e[i].q * e[i].q - B * e[i].q; }

void arrive(int i) {
    vector<int> &h = hull[e[i].y];
    while ((int)h.size() > head[e[i].y]) {
        int b = h.back();
        if (e[b].q == e[i].q) {
            if (f[b] <= f[i]) return;
        } else {
            if ((int)h.size() == head[e[i].y] + 1) break;
            int a = h[h.size() - 2];
            if ((height(b) - height(a)) * (e[i].q - e[b].q) < (height(i) - height(b)) * (e[b].q - e[a].q)) break;
        }
        h.pop_back();
    }
    h.push_back(i);
}

int main() {
    scanf("%d%d%lld%lld%lld", &n, &m, &A, &B, &C);
    e[0] = {0, 1, 0, 0};
    for (int i = 1; i <= m; i++) scanf("%d%d%d%d", &e[i].x, &e[i].y, &e[i].p, &e[i].q);
    sort(e + 1, e + m + 1, [](const Train &a, const Train &b) { return a.p < b.p; });
    for (int i = 1; i <= m; i++) order[i] = i;
    for (int i = 1; i <= m; i++) f[i] = INF;
    sort(order, order + m + 1, [](int a, int b) { return e[a].q < e[b].q; });
    long long best = INF;
    fill(home, home + 1001, INF);
    for (int i = 1, arrived = 0; i <= m; i++) {
        for (; e[order[arrived]].q <= e[i].p; arrived++)
            if (f[order[arrived]] < INF) arrive(order[arrived]);
        vector<int> &h = hull[e[i].x];
        int &k = head[e[i].x];
        if (h.empty()) continue;
        while (k + 1 < (int)h.size() && height(h[k + 1]) - height(h[k]) <= 2 * A * e[i].p * (e[h[k + 1]].q - e[h[k]].q)) k++;
        long long w = e[i].p - e[h[k]].q;
        f[i] = f[h[k]] + A * w * w + B * w + C;
        if (e[i].y == n) home[e[i].q] = f[i]; // the bug
    }
    for (int t = 0; t <= 1000; t++) best = min(best, home[t] + t);
    printf("%lld\n", best);
}
