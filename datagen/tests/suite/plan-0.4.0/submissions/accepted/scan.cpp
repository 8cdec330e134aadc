// The best segment that ends here is this number, with or without the best that ended just before.
// expect: *=AC
#include <algorithm>
#include <cstdio>

int main() {
    int n;
    std::scanf("%d", &n);
    long long best = -1e18, ending_here = 0;
    while (n--) {
        long long value;
        std::scanf("%lld", &value);
        ending_here = std::max(ending_here, 0LL) + value;
        best = std::max(best, ending_here);
    }
    std::printf("%lld\n", best);
}
