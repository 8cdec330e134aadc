// A Li Chao tree over departure times for each station; every arrival is a line.
// expect: *=AC
#include <cstdio>

const long long INF = 4000000000000000000LL;
const int LAST = 1000;
struct Line { long long k, b; };
struct Node { Line line; int left, right; } tree[200005];
int nodes, root[100001], x[200001], y[200001], p[200001], q[200001];
int first_out[LAST + 1], first_in[LAST + 1], next_out[200001], next_in[200001];
long long f[200001];

long long min(long long a, long long b) { return a < b ? a : b; }
long long value(Line line, int t) { return line.k * t + line.b; }

void insert(int &u, int l, int r, Line line) {
    if (u == 0) {
        tree[u = ++nodes].line = line;
        return;
    }
    int mid = (l + r) / 2;
    Line kept = tree[u].line;
    if (value(line, mid) < value(kept, mid)) tree[u].line = line, line = kept;
    if (l == r) return;
    if (value(line, l) < value(tree[u].line, l)) insert(tree[u].left, l, mid, line);
    else if (value(line, r) < value(tree[u].line, r)) insert(tree[u].right, mid + 1, r, line);
}

long long lowest(int u, int l, int r, int t) {
    if (u == 0) return INF;
    int mid = (l + r) / 2;
    long long below = t <= mid ? lowest(tree[u].left, l, mid, t) : lowest(tree[u].right, mid + 1, r, t);
    return min(below, value(tree[u].line, t));
}

int main() {
    int n, m, A, B, C;
    scanf("%d %d %d %d %d", &n, &m, &A, &B, &C);
    for (int i = 1; i <= m; i++) {
        scanf("%d %d %d %d", &x[i], &y[i], &p[i], &q[i]);
        next_out[i] = first_out[p[i]], first_out[p[i]] = i;
        next_in[i] = first_in[q[i]], first_in[q[i]] = i;
    }
    long long best = INF;
    insert(root[1], 0, LAST, {0, 0});
    for (int t = 0; t <= LAST; t++) {
        for (int i = first_in[t]; i != 0; i = next_in[i]) {
            if (f[i] >= INF) continue;
            insert(root[y[i]], 0, LAST, {-2 * A * t, f[i] + A * t * t - B * t});
            if (y[i] == n) best = min(best, f[i] + t);
        }
        for (int i = first_out[t]; i != 0; i = next_out[i])
            f[i] = lowest(root[x[i]], 0, LAST, t) + A * t * t + B * t + C;
    }
    printf("%lld\n", best);
}
