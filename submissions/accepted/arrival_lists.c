// Keeps the cheapest arrival for each station and time, and tries them all: at most 1001 a train.
// expect: *=AC
#include <stdio.h>
#include <stdlib.h>

typedef struct { int x, y, p, q, cost; } Train;
static Train trains[200000], *by_arrival[200000];
static int start[100003], count[100002], times[200001], costs[200001];

static int earlier_departure(const void *a, const void *b) { return ((Train *)a)->p - ((Train *)b)->p; }
static int earlier_arrival(const void *a, const void *b) { return (*(Train **)a)->q - (*(Train **)b)->q; }

static void arrive(int station, int time, int cost) {
    int end = start[station] + count[station];
    if (count[station] == 0 || times[end - 1] != time) times[end] = time, costs[end] = cost, count[station]++;
    else if (cost < costs[end - 1]) costs[end - 1] = cost;
}

int main(void) {
    int n, m, A, B, C, best = 2000000000, arrived = 0;
    if (scanf("%d %d %d %d %d", &n, &m, &A, &B, &C) != 5) return 1;
    for (Train *t = trains; t < trains + m; t++) {
        if (scanf("%d %d %d %d", &t->x, &t->y, &t->p, &t->q) != 4) return 1;
        by_arrival[t - trains] = t, start[t->y + 1]++;
    }
    start[2]++;
    for (int s = 2; s <= n; s++) start[s] += start[s - 1];
    qsort(trains, m, sizeof *trains, earlier_departure);
    qsort(by_arrival, m, sizeof *by_arrival, earlier_arrival);
    arrive(1, 0, 0);
    for (Train *t = trains; t < trains + m; t++) {
        for (Train *u; (u = by_arrival[arrived])->q <= t->p; arrived++)
            if (u->cost < 2000000000) arrive(u->y, u->q, u->cost);
        int least = 2000000000;
        for (int k = start[t->x]; k < start[t->x] + count[t->x]; k++) {
            int wait = t->p - times[k], cost = costs[k] + (A * wait + B) * wait + C;
            if (cost < least) least = cost;
        }
        t->cost = least;
        if (t->y == n && least + t->q < best) best = least + t->q;
    }
    printf("%d\n", best);
    return 0;
}
