// Makes a testlib or Lemon checker, linked beside this file, speak Kattis's protocol:
//     validator INPUT ANSWER FEEDBACK_FOLDER MARKS [whole] < OUTPUT
// It runs before the checker's main, starts this same program again as the checker, and translates.
#include <sys/wait.h>
#include <unistd.h>

#include <cstdio>
#include <cstdlib>
#include <cstring>

namespace {

const int RIGHT = 42, WRONG = 43, FAILED = 1;

double share_of_testlib(const char *message_path) {
    char message[64] = "";
    std::FILE *file = std::fopen(message_path, "r");
    if (!file || !std::fgets(message, sizeof message, file)) _exit(FAILED);
    double figure;
    if (!std::strncmp(message, "ok", 2)) return 1;
    if (std::sscanf(message, "points %lf", &figure) == 1) return figure;
    if (std::sscanf(message, "partially correct (%lf", &figure) == 1) return figure / 100;
    if (std::strncmp(message, "wrong", 5) && std::strncmp(message, "unexpected eof", 14)) _exit(FAILED);
    return 0;
}

double share_of_lemon(const char *score_path, long full_score) {
    double score;
    std::FILE *file = std::fopen(score_path, "r");
    if (!file || std::fscanf(file, "%lf", &score) != 1) _exit(FAILED);
    return score > full_score ? 1 : score / full_score;
}

// The C library passes a program's arguments to its constructors too.
__attribute__((constructor(101))) void adapt(int count, char **arguments) {
    if (std::getenv("RUN_AS_CHECKER")) return;
    if (count < 4) _exit(FAILED);
    char output[4096], message[4096], raw_score[4096], score[4096], full_text[32];
    std::snprintf(output, sizeof output, "%s/output", arguments[3]);
    std::snprintf(message, sizeof message, "%s/judgemessage.txt", arguments[3]);
    std::snprintf(raw_score, sizeof raw_score, "%s/raw-score", arguments[3]);
    std::snprintf(score, sizeof score, "%s/score.txt", arguments[3]);
    const double marks = count > 4 ? std::atof(arguments[4]) : 0;
    const long full_score = marks >= 1 && marks == long(marks) ? long(marks) : 100;
    std::snprintf(full_text, sizeof full_text, "%ld", full_score);

    std::FILE *copy = std::fopen(output, "w");
    for (int next; copy && (next = std::getchar()) != EOF;) std::putc(next, copy);
    if (!copy || std::fclose(copy)) _exit(FAILED);
    if (fork() == 0) {
        setenv("RUN_AS_CHECKER", "1", 1);
        char *words[] = {arguments[0], arguments[1], output, arguments[2], IS_LEMON ? full_text : 0, raw_score, message, 0};
        if (IS_LEMON || std::freopen(message, "w", stderr)) execv("/proc/self/exe", words);
        _exit(FAILED);
    }
    int status;
    if (wait(&status) < 0 || !WIFEXITED(status) || (IS_LEMON && WEXITSTATUS(status))) _exit(FAILED);
    const double share = IS_LEMON ? share_of_lemon(raw_score, full_score) : share_of_testlib(message);
    unlink(output), unlink(raw_score);
    if (!(share >= 0 && share <= 1)) _exit(FAILED);
    if (share == 0 || (count > 5 && share < 1)) _exit(WRONG);
    std::FILE *file = std::fopen(score, "w");
    _exit(file && std::fprintf(file, "%.12g\n", share * marks) > 0 && !std::fclose(file) ? RIGHT : FAILED);
}

}  // namespace
