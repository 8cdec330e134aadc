// Its sums pass 32 bits.
// expect: 1-4=AC 5-10=WA
#include <algorithm>
#include <cstdio>

int main() {
    int n;
    std::scanf("%d", &n);
    int best = -2000000000, ending_here = 0;
    while (n--) {
        int value;
        std::scanf("%d", &value);
        ending_here = std::max(ending_here, 0) + value;
        best = std::max(best, ending_here);
    }
    std::printf("%d\n", best);
}
