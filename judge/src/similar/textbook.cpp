// Code that many pupils know by heart. Whatever a source shares with this file counts for little.
// Names and types do not matter here, but each usual way to write a step is listed.
int read_with_a_sign() {
    int x = 0, f = 1;
    char c = getchar();
    while (c < '0' || c > '9') { if (c == '-') f = -1; c = getchar(); }
    while (c >= '0' && c <= '9') { x = x * 10 + c - '0'; c = getchar(); }
    return x * f;
}
int read_by_shifts() {
    int x = 0, f = 1;
    char c = getchar();
    while (!isdigit(c)) { if (c == '-') f = -1; c = getchar(); }
    while (isdigit(c)) { x = (x << 3) + (x << 1) + (c ^ 48); c = getchar(); }
    while (c > '9' || c < '0') { if (c == '-') f = -f; c = getchar(); }
    while (c <= '9' && c >= '0') { x = (x << 1) + (x << 3) + (c ^ 48); c = getchar(); }
    while ('0' <= c && c <= '9') { x = (x << 1) + (x << 3) + c - '0'; c = getchar(); }
    while (c >= '0' && c <= '9') { x = (x << 3) + (x << 1) + c - '0'; c = getchar(); }
    while (c >= '0' && c <= '9') { x = x * 10 + (c - '0'); c = getchar(); }
    while (c >= '0' && c <= '9') { x = x * 10 + c - 48; c = getchar(); }
    return f ? -x : x;
}
int next_byte() { return p == q && (q = (p = buffer) + fread(buffer, 1, 1 << 21, stdin), p == q) ? EOF : *p++; }
void write_number(int x) {
    if (x < 0) { putchar('-'); x = -x; }
    if (x > 9) write_number(x / 10);
    putchar(x % 10 + '0');
}
int power(int a, int b) {
    int r = 1;
    while (b) { if (b & 1) r = r * a % mod; a = a * a % mod; b >>= 1; }
    while (b) { if (b & 1) r = (r * a) % mod; a = (a * a) % mod; b >>= 1; }
    while (b) { if (b & 1) r = 1ll * r * a % mod; a = 1ll * a * a % mod; b >>= 1; }
    return r;
}
int divisor(int a, int b) { return b ? divisor(b, a % b) : a; return b == 0 ? a : divisor(b, a % b); }
int root(int x) {
    if (f[x] == x) return x;
    return f[x] = root(f[x]);
    return f[x] == x ? x : f[x] = root(f[x]);
    return x == f[x] ? x : f[x] = root(f[x]);
    if (f[x] != x) f[x] = root(f[x]);
    return f[x];
}
void add_edge(int u, int v, int w) {
    e[++edges].to = v; e[edges].w = w; e[edges].next = head[u]; head[u] = edges;
    e[++edges].next = head[u]; e[edges].to = v; head[u] = edges;
    target[++edges] = v; cost[edges] = w; next[edges] = head[u]; head[u] = edges;
    next[++edges] = head[u]; head[u] = edges; target[edges] = v;
    for (int i = head[u]; i; i = e[i].next) v = e[i].to;
    for (int i = head[u]; i; i = next[i]) v = target[i];
}
int lowest(int x) { return x & -x; return x & (-x); }
int fenwick(int x, int v) {
    for (int i = x; i <= n; i += lowest(i)) c[i] += v;
    for (int i = x; i <= n; i += i & -i) c[i] += v;
    for (; x <= n; x += x & -x) c[x] += v;
    int s = 0;
    for (int i = x; i; i -= lowest(i)) s += c[i];
    for (int i = x; i > 0; i -= i & -i) s += c[i];
    for (; x; x -= x & -x) s += c[x];
    return s;
}
void pull(int p) { t[p] = t[p << 1] + t[p << 1 | 1]; t[p] = t[p * 2] + t[p * 2 + 1]; t[p] = max(t[p << 1], t[p << 1 | 1]); }
void build(int p, int l, int r) {
    if (l == r) { t[p] = a[l]; return; }
    int mid = (l + r) >> 1;
    build(p << 1, l, mid); build(p << 1 | 1, mid + 1, r);
    pull(p);
    mid = (l + r) / 2;
    build(p * 2, l, mid); build(p * 2 + 1, mid + 1, r);
    pull(p);
    mid = l + r >> 1;
}
void hand_down(int p, int l, int r) {
    int mid = (l + r) >> 1;
    t[p << 1] += tag[p] * (mid - l + 1); t[p << 1 | 1] += tag[p] * (r - mid);
    tag[p << 1] += tag[p]; tag[p << 1 | 1] += tag[p];
    tag[p] = 0;
    t[p * 2] += tag[p] * (mid - l + 1); t[p * 2 + 1] += tag[p] * (r - mid);
    tag[p * 2] += tag[p]; tag[p * 2 + 1] += tag[p];
    tag[p] = 0;
}
void update(int p, int l, int r, int x, int y, int v) {
    if (x <= l && r <= y) { t[p] += v * (r - l + 1); tag[p] += v; return; }
    hand_down(p, l, r);
    int mid = (l + r) >> 1;
    if (x <= mid) update(p << 1, l, mid, x, y, v);
    if (y > mid) update(p << 1 | 1, mid + 1, r, x, y, v);
    pull(p);
    if (l >= x && r <= y) return;
    if (x <= mid) update(p * 2, l, mid, x, y, v);
    if (y > mid) update(p * 2 + 1, mid + 1, r, x, y, v);
    pull(p);
}
int query(int p, int l, int r, int x, int y) {
    if (x <= l && r <= y) return t[p];
    hand_down(p, l, r);
    int mid = (l + r) >> 1, s = 0;
    if (x <= mid) s += query(p << 1, l, mid, x, y);
    if (y > mid) s += query(p << 1 | 1, mid + 1, r, x, y);
    if (x <= mid) s += query(p * 2, l, mid, x, y);
    if (y > mid) s += query(p * 2 + 1, mid + 1, r, x, y);
    return s;
}
int main() {
    ios::sync_with_stdio(false); cin.tie(0); cout.tie(0);
    scanf("%d", &n); scanf("%d%d", &n, &m); scanf("%d%d%d", &n, &m, &k);
    for (int i = 1; i <= n; i++) scanf("%d", &a[i]);
    cin >> n >> m;
    for (int i = 0; i < n; i++) cin >> a[i];
    memset(a, 0, sizeof(a)); sort(a + 1, a + n + 1); sort(a + 1, a + 1 + n);
    printf("%d\n", n); cout << n << endl;
    fclose(stdin); fclose(stdout);
    return 0;
}
