// Gives the marks that the route judge gives, in the convention of another judge. It runs before
// the checker's main, starts this same program again as the checker, and translates its result.
//
// It includes no header and has no global name, so the checker below compiles as it does alone.
namespace route_adapter {
#define ROUTE_QUOTED(text) #text
#define ROUTE_SYMBOL_AFTER(prefix, name) __asm__(ROUTE_QUOTED(prefix) name)
#define ROUTE_SYMBOL(name) ROUTE_SYMBOL_AFTER(__USER_LABEL_PREFIX__, name)
void *open_file(const char *, const char *) ROUTE_SYMBOL("fopen");
int next_byte(void *) ROUTE_SYMBOL("fgetc");
int put_byte(int, void *) ROUTE_SYMBOL("fputc");
int close_file(void *) ROUTE_SYMBOL("fclose");
int remove_file(const char *) ROUTE_SYMBOL("remove");
double to_number(const char *, char **) ROUTE_SYMBOL("strtod");
char *get_variable(const char *) ROUTE_SYMBOL("getenv");
int set_variable(const char *) ROUTE_SYMBOL("putenv");
[[noreturn]] void finish(int) ROUTE_SYMBOL("_exit");
#ifdef _WIN32
void *open_descriptor(int, const char *) ROUTE_SYMBOL("_fdopen");
int descriptor_of(void *) ROUTE_SYMBOL("_fileno");
int copy_descriptor(int, int) ROUTE_SYMBOL("_dup2");
long long spawn(int, const char *, const char *const *) ROUTE_SYMBOL("_spawnv");
int *count_of_arguments() ROUTE_SYMBOL("__p___argc");
char ***list_of_arguments() ROUTE_SYMBOL("__p___argv");
#else
void *open_descriptor(int, const char *) ROUTE_SYMBOL("fdopen");
int descriptor_of(void *) ROUTE_SYMBOL("fileno");
int copy_descriptor(int, int) ROUTE_SYMBOL("dup2");
int spawn(int *, const char *, void *, void *, const char *const *, const char *const *) ROUTE_SYMBOL("posix_spawn");
int close_descriptor(int) ROUTE_SYMBOL("close");
int wait_for(int, int *, int) ROUTE_SYMBOL("waitpid");
extern char **environment ROUTE_SYMBOL("environ");
#endif
#undef ROUTE_SYMBOL
#undef ROUTE_SYMBOL_AFTER
#undef ROUTE_QUOTED

typedef const char *Text;
enum Convention { Testlib, Lemon, Kattis, Cms };
enum Unit { Share, Percent, Marks };
enum Reading { Lenient, AsHydro, AsUoj };

/* SETTINGS */

// It is set for the checker, to where its files begin.
const Text AS_CHECKER = "route_adapter_scratch";
const Text WRONG[] = {"wrong answer", "wrong output format", "unexpected eof"};
const Text PARTLY = "partially correct (", WITH_POINTS = "points ";

// Rounds down, but not for the error of a product such as 0.29 * 100.
long whole(double marks) { return long(marks + 1e-9); }

Text joined(Text start, Text end) {
    char *text = (char *)__builtin_malloc(__builtin_strlen(start) + __builtin_strlen(end) + 1);
    return __builtin_strcat(__builtin_strcpy(text, start), end);
}

// Not below 0, and with at most this many decimals.
Text written(double number, int decimals) {
    char digits[48] = {}, *at = digits + 47;
    for (int left = decimals; left > 0; left--) number *= 10;
    long long rest = (long long)(number + 0.5);
    for (; decimals > 0 && rest % 10 == 0; decimals--) rest /= 10;
    for (int count = 0; rest > 0 || count <= decimals; count++, rest /= 10) {
        if (count == decimals && count > 0) *--at = '.';
        *--at = char('0' + rest % 10);
    }
    return joined(at, "");
}

bool put(void *file, Text text, unsigned long most = -1) {
    for (; file && *text && most > 0; most--) put_byte(*text++, file);
    return file && close_file(file) == 0;
}

[[noreturn]] void say(Text verdict, Text why, int status) {
    put(open_descriptor(2, "w"), joined(joined(verdict, why), "\n"), 240);
    finish(status);
}

[[noreturn]] void fail(Text why) { say("FAIL ", why, 3); }

void put_file(Text path, Text text) {
    if (!put(open_file(path, "wb"), text)) fail(joined("cannot write ", path));
}

Text take_file(Text path) {
    const unsigned long MOST = 1 << 20;
    char *text = (char *)__builtin_calloc(MOST + 1, 1);
    if (void *file = open_file(path, "r")) {
        int byte;
        for (unsigned long length = 0; length < MOST && (byte = next_byte(file)) >= 0;) text[length++] = char(byte);
        close_file(file);
    }
    remove_file(path);
    return text;
}

// Returns its exit code. `words` ends with a null.
int run_checker(Text *words, Text scratch) {
    const Text program = words[0];
    set_variable(joined(joined(AS_CHECKER, "="), scratch));
#ifdef _WIN32
    for (Text *word = words; *word; word++) *word = joined(joined("\"", *word), "\"");
    return int(spawn(0, program, words));
#else
    int child, status;
    const bool has_started = spawn(&child, "/proc/self/exe", 0, 0, words, environment) == 0 ||
                             spawn(&child, program, 0, 0, words, environment) == 0;
    // An interactor may close its output to end the program's input, so we must not hold that pipe.
    if (IS_INTERACTOR) close_descriptor(0), close_descriptor(1);
    if (!has_started || wait_for(child, &status, 0) < 0 || (status & 0x7f) != 0) fail("the checker crashed");
    return status >> 8 & 0xff;
#endif
}

// Whether a number begins at `text`, and runs up to the end or to one of `ends`.
bool read_figure(Text text, Text ends, double &figure) {
    char *end;
    figure = to_number(text, &end);
    return end != text && __builtin_strchr(ends, *end);
}

// A checker may echo the output, so of several verdicts the worst counts.
struct Worst {
    bool has_any, has_valid, is_ok;
    double share;

    void add(double found, bool is_found_ok) {
        has_any = true;
        if (found >= 0 && found <= 1 && (!has_valid || found < share)) has_valid = true, share = found, is_ok = is_found_ok;
    }

    // Adds what the words at the start of `text` give, if anything.
    void read(Text text, double marks) {
        const auto starts = [&](Text words) { return !__builtin_strncmp(text, words, __builtin_strlen(words)); };
        double figure;
        const auto counts = [&](Text words) { return starts(words) && read_figure(text + __builtin_strlen(words), " )\r\n", figure); };
        const auto is_alphanumeric = [](char c) { return (c >= '0' && c <= '9') || ((c | 32) >= 'a' && (c | 32) <= 'z'); };
        if (starts("ok") && !is_alphanumeric(text[2])) add(1, true);
        for (Text words : WRONG)
            if (starts(words)) add(0, false);
        if (counts(PARTLY)) add(figure / PARTLY_OUT_OF, false);
        if (!counts(WITH_POINTS)) return;
        if (POINTS == Percent) figure /= 100;
        if (POINTS == Marks) figure = __builtin_fabs(figure - marks) < 1e-4 ? 1 : figure / (marks > 0 ? marks : 1);
        add(figure, false);
    }
};

// What follows `words`, or null if `text` does not start with them.
Text after(Text text, Text words) {
    const unsigned long length = __builtin_strlen(words);
    return __builtin_strncmp(text, words, length) ? 0 : text + length;
}

Text without_blanks(Text text) { return text + __builtin_strspn(text, " \t\r\n"); }

double within_0_and_1(double share) { return share >= 1 ? 1 : share > 0 ? share : 0; }

// Hydro reads only the start of the message. A figure above 1 is a percentage, and `score(N)` at the
// start of a line of the explanation sets the marks outright.
double share_on_hydro(int code, Text said, double marks) {
    if (code != 0 && !*without_blanks(said)) fail("the checker gave no verdict");
    double share = 0;
    Text explanation = said, rest;
    if (after(said, "ok") && __builtin_strchr(" \t\r\n", said[2])) share = 1;
    if ((rest = after(said, WRONG[0])) || (rest = after(said, WRONG[1]))) explanation = rest;
    if ((rest = after(said, PARTLY)) || (rest = after(said, WITH_POINTS))) {
        char *end;
        share = to_number(rest, &end);
        if (share > 1) share /= 100;
        if (*end == ')' || (share == 1 && *end)) explanation = end + 1;
    }
    for (Text line = explanation; line; line = __builtin_strchr(line + 1, '\n')) {
        bool has_order = false;
        for (Text at = without_blanks(line); (rest = after(at, "score(")) || (rest = after(at, "status("));) {
            const Text end = rest + __builtin_strspn(rest, "0123456789");
            if (end == rest || *end != ')') break;
            if (at[1] == 'c') share = to_number(rest, 0) / (marks > 0 ? marks : 1);
            has_order = true;
            at = end + 1 + __builtin_strspn(end + 1, " \t");
        }
        if (has_order || !*line) break;
    }
    return within_0_and_1(share);
}

// UOJ reads only the first word. Any word but `ok` and `points` is 0.
double share_on_uoj(Text said) {
    said = without_blanks(said);
    if (!*said) fail("the checker gave no verdict");
    if (after(said, "ok") && __builtin_strchr(" \t\r\n", said[2])) return 1;
    const Text rest = after(said, WITH_POINTS);
    double share = 0;
    if (rest && !read_figure(rest, " \t\r\n", share)) fail(said);
    return within_0_and_1(share);
}

double share_of_testlib(int code, Text said, Text printed, double marks) {
    const Text failure = __builtin_strstr(said, "FAIL");
    if (failure == said || (failure && code == 3)) fail(said);
    if (READING == AsHydro) return share_on_hydro(code, said, marks);
    if (READING == AsUoj) return share_on_uoj(said);
    Worst worst = {};
    for (Text at = said; *at; at++)
        if (at == said || at[-1] == '\n') worst.read(at, marks);
    if (!worst.has_any) {  // Debug output may have left its line open.
        const Text texts[] = {said, printed}, phrases[] = {WRONG[0], WRONG[1], WRONG[2], PARTLY, code ? WITH_POINTS : PARTLY};
        for (Text text : texts)
            for (Text words : phrases)
                if (Text found = __builtin_strstr(text, words)) worst.read(found, marks);
    }
    if (!worst.has_any && code >= 0 && code <= 2) return code == 0;
    if (!worst.has_valid || (worst.is_ok && code != 0)) fail(joined("no verdict: ", said));
    return worst.share;
}

double share_of_lemon(int code, Text text, long full) {
    double score = 0;
    const bool is_empty = !text[__builtin_strspn(text, " \t\r\n")];
    const bool has_score = is_empty ? EMPTY_SCORE_IS_ZERO : read_figure(text, " \t\r\n", score);
    if (code != 0 || !has_score || !__builtin_isfinite(score) || score < 0) fail("the checker gave no score");
    return score > full ? 1 : score / full;
}

double share_of_cms(int code, Text printed) {
    double share;
    if (code != 0 || !read_figure(printed, " \t\r\n", share) || !(share >= 0 && share <= 1)) fail("the checker gave no score");
    return share;
}

// Files of its own begin with `place`.
double share_of(Text program, Text input, Text output, Text answer, double marks, Text place, Text &said) {
    const Text scratch = joined(place, AS_CHECKER);
    const Text score_file = joined(scratch, ".score"), message_file = joined(scratch, ".message");
    const long full = marks >= 1 && marks == long(marks) && !IS_OUT_OF_100 ? long(marks) : 100;
    Text words[] = {program, input, output, answer, CHECKER == Lemon ? written(full, 0) : 0, score_file, message_file, 0};
    if (CHECKER == Cms) words[2] = answer, words[3] = output;
    if (READS_SECOND_ARGUMENT) words[2] = "/dev/stdin";
    const int code = run_checker(words, scratch);
    const Text errors = take_file(joined(scratch, ".log")), printed = take_file(joined(scratch, ".printed"));
    said = CHECKER == Lemon ? take_file(message_file) : errors;
    const double share = CHECKER == Lemon ? share_of_lemon(code, take_file(score_file), full)
                                          : CHECKER == Cms ? share_of_cms(code, printed)
                                          : share_of_testlib(code, errors, printed, marks);
    // LemonLime's marks are whole, and none falls short of a full score of 0.
    return !IS_FOR_LEMONLIME ? share : marks > 0 ? whole(share * marks) / marks : 1;
}

void adapt(int count, char **words) {
    if (count < (TARGET == Lemon ? 7 : 4)) fail("too few arguments");
    Text said;
    if (TARGET == Kattis) {  // INPUT ANSWER FEEDBACK_FOLDER MARKS [whole] < OUTPUT
        const Text folder = joined(words[3], "/"), output = joined(folder, "output");
        const double marks = count > 4 ? to_number(words[4], 0) : 0;
        void *from = open_descriptor(0, "rb"), *to = open_file(output, "wb");
        for (int byte; !IS_INTERACTOR && to && (byte = next_byte(from)) >= 0;) put_byte(byte, to);
        if (!put(to, "")) fail("cannot write the output");
        const double share = share_of(words[0], words[1], output, words[2], marks, joined(folder, "checker"), said);
        if (!IS_INTERACTOR) remove_file(output);
        put_file(joined(folder, "judgemessage.txt"), said);
        if (share == 0 || (count > 5 && share < 1)) finish(43);
        put_file(joined(folder, "score.txt"), joined(written(share * marks, 9), "\n"));
        finish(42);
    } else if (TARGET == Lemon) {  // INPUT OUTPUT ANSWER FULL_SCORE SCORE_FILE MESSAGE_FILE
        const double marks = to_number(words[4], 0);
        const double share = share_of(words[0], words[1], words[2], words[3], marks, words[5], said);
        put_file(words[5], joined(written(whole(share * marks), 0), "\n"));
        put_file(words[6], said);
        finish(0);
    }
    const double share = share_of(words[0], words[1], words[2], words[3], 100, words[2], said);
    if (share == 1 || share == 0) say(share ? "ok " : "wrong answer ", said, share ? 0 : 1);
    // A judge that rounds 100 * 0.29 down must still get 29.
    const double nudge = long(share * 100) < whole(share * 100) ? 1e-11 : 0;
    say(joined(joined(WITH_POINTS, written(share + nudge, 12)), " "), said, 7);
}

// The C library passes a program's arguments to its constructors too.
__attribute__((constructor(101))) void start(int count, char **arguments) {
#ifdef _WIN32
    count = *count_of_arguments(), arguments = *list_of_arguments();
#endif
    const Text scratch = get_variable(AS_CHECKER);
    if (!scratch) adapt(count, arguments);
    void *printed = open_file(joined(scratch, ".printed"), "w"), *log = open_file(joined(scratch, ".log"), "w");
    if (!printed || !log || copy_descriptor(descriptor_of(log), 2) < 0) finish(3);
    if (!IS_INTERACTOR && copy_descriptor(descriptor_of(printed), 1) < 0) finish(3);
}
}
#line 1
