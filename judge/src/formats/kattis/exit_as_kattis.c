/* Added on export: Kattis wants 42 for a valid input and 43 for another, where the validator below
   exits with 0 or not. A handler that is registered first runs last, after testlib's own checks. */
extern int route_on_exit(void (*)(int, void *), void *) __asm__("on_exit");
extern void route_exit_now(int) __asm__("_exit");

static void route_translate(int status, void *unused) {
    (void)unused;
    route_exit_now(status == 0 ? 42 : 43);
}

__attribute__((constructor(101))) static void route_register(void) { route_on_exit(route_translate, 0); }

