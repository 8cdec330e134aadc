// Points 3-8: waiting is free and trains go forward, so find each station's earliest arrival in turn.
// expect: 3-4=AC 5-8=AC *=WA
#include <algorithm>
#include <array>
#include <cstdio>
#include <vector>
int main() {
    int n, m;
    scanf("%d%d%*d%*d%*d", &n, &m);
    std::vector<std::array<int, 4>> trains(m);
    for (auto &t : trains) scanf("%d%d%d%d", &t[0], &t[1], &t[2], &t[3]);
    std::sort(trains.begin(), trains.end());
    std::vector<int> earliest(n + 1, 1001);
    earliest[1] = 0;
    for (auto &t : trains)
        if (earliest[t[0]] <= t[2]) earliest[t[1]] = std::min(earliest[t[1]], t[3]);
    printf("%d\n", earliest[n]);
}
