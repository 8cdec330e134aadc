// It tries every segment, which is meant to earn the marks for n <= 1000.
// expect: 40
#include <algorithm>
#include <cstdio>

long long a[200000];

int main() {
    int n;
    std::scanf("%d", &n);
    for (int i = 0; i < n; i++) std::scanf("%lld", &a[i]);
    long long best = a[0];
    for (int first = 0; first < n; first++) {
        long long sum = 0;
        for (int last = first; last < n; last++) {
            sum += a[last];
            best = std::max(best, sum);
        }
    }
    std::printf("%lld\n", best);
}
