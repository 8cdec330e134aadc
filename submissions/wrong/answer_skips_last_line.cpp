// Numbers the trains from 1, but looks for the answer as if from 0.
// slip: the train home is listed last
// expect: 1-2=AC|WA 3-4=AC|WA 5-8=WA 18-20=WA *=AC
#include <cstdio>
#include <vector>
using namespace std;
typedef long long ll;
const ll INF = 1e18;
int n, m, x[200005], y[200005], p[200005], q[200005];
ll A, B, C, f[200005];
vector<int> leaving[1001], arriving[1001], hull[100005];
size_t head[100005];

ll height(int i) { return f[i] + A * q[i] * q[i] - B * q[i]; }
ll via(int i, ll t) { return f[i] + A * (t - q[i]) * (t - q[i]) + B * (t - q[i]) + C; }

void arrive(int i) {
    vector<int> &h = hull[y[i]];
    if (!h.empty() && q[h.back()] == q[i] && f[h.back()] <= f[i]) return;
    for (; h.size() > head[y[i]]; h.pop_back()) {
        int b = h.back();
        if (q[b] == q[i]) continue;
        if (h.size() == head[y[i]] + 1) break;
        int a = h[h.size() - 2];
        if ((height(b) - height(a)) * (q[i] - q[b]) < (height(i) - height(b)) * (q[b] - q[a])) break;
    }
    h.push_back(i);
}

int main() {
    scanf("%d%d%lld%lld%lld", &n, &m, &A, &B, &C);
    for (int i = 1; i <= m; i++) {
        scanf("%d%d%d%d", &x[i], &y[i], &p[i], &q[i]);
        leaving[p[i]].push_back(i);
        f[i] = INF;
    }
    hull[1].push_back(0);
    for (int t = 0; t <= 1000; t++) {
        for (int i : arriving[t]) arrive(i);
        for (int i : leaving[t]) {
            vector<int> &h = hull[x[i]];
            size_t &k = head[x[i]];
            if (h.empty()) continue;
            while (k + 1 < h.size() && via(h[k + 1], t) <= via(h[k], t)) k++;
            f[i] = via(h[k], t);
            arriving[q[i]].push_back(i);
        }
    }
    ll best = INF;
    for (int i = 0; i < m; i++) // the bug
        if (y[i] == n && f[i] + q[i] < best) best = f[i] + q[i];
    printf("%lld\n", best);
}
