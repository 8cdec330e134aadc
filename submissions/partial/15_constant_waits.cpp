// Points 3-9 and 15: A = B = 0, so sweep time and keep each station's cheapest arrival.
// expect: 3-4=AC 5-8=AC 9=AC 15=AC *=WA
#include <cstdio>
#include <vector>
int x[200000], y[200000], q[200000];
long long f[200000];
std::vector<int> out[1001], in[1001];
int main() {
    int n, m, C;
    scanf("%d %d %*d %*d %d", &n, &m, &C);
    for (int i = 0, p; i < m; i++) scanf("%d %d %d %d", x + i, y + i, &p, q + i), out[p].push_back(i);
    std::vector<long long> cheapest(n + 1, 1e18);
    long long best = 1e18;
    cheapest[1] = 0;
    for (int t = 0; t <= 1000; t++) {
        for (int i : in[t]) if (f[i] < cheapest[y[i]]) cheapest[y[i]] = f[i];
        for (int i : out[t]) f[i] = cheapest[x[i]] + C, in[q[i]].push_back(i);
        if (cheapest[n] + t < best) best = cheapest[n] + t;
    }
    printf("%lld\n", best);
}
