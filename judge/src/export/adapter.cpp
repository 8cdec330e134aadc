// Gives the marks that the route judge gives, in the convention of another judge. It runs before
// the checker's main, starts this same program again as the checker, and translates its result.
#include <cctype>
#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <fstream>
#include <iostream>
#include <iterator>
#include <string>
#include <vector>
#ifdef _WIN32
#include <process.h>
#else
#include <sys/wait.h>
#include <unistd.h>
#endif

namespace route_adapter {

using std::string;

enum Convention { Testlib, Lemon, Kattis };
enum Unit { Share, Percent, Marks };
/* SETTINGS */

const char AS_CHECKER[] = "route_adapter_is_running";
const double NO_VERDICT = -1;

[[noreturn]] void finish(int status) {
    std::fflush(nullptr);
    std::_Exit(status);
}

[[noreturn]] void fail(const string &why) {
    std::fprintf(stderr, "FAIL %s\n", why.c_str());
    finish(3);
}

string take_file(const string &path) {
    std::ifstream file(path.c_str());
    const string text((std::istreambuf_iterator<char>(file)), std::istreambuf_iterator<char>());
    file.close();
    std::remove(path.c_str());
    return text;
}

void put_file(const string &path, const string &text) {
    if (!(std::ofstream(path.c_str(), std::ios::binary) << text << std::flush)) fail("cannot write " + path);
}

// Returns its exit code. What it writes to standard error goes to `log`.
int run_checker(std::vector<string> words, const string &log) {
    std::vector<char *> list;
#ifdef _WIN32
    const string program = words[0];
    for (string &word : words) word = '"' + word + '"';
#endif
    for (string &word : words) list.push_back(&word[0]);
    list.push_back(nullptr);
#ifdef _WIN32
    _putenv((string(AS_CHECKER) + "=1").c_str());
    if (!std::freopen(log.c_str(), "w", stderr)) finish(3);
    const int code = int(_spawnv(_P_WAIT, program.c_str(), list.data()));
    std::freopen("NUL", "w", stderr);
    return code;
#else
    if (fork() == 0) {
        setenv(AS_CHECKER, "1", 1);
        if (std::freopen(log.c_str(), "w", stderr)) execv("/proc/self/exe", list.data()), execv(list[0], list.data());
        std::_Exit(3);
    }
    int status;
    if (wait(&status) < 0 || !WIFEXITED(status)) fail("the checker crashed");
    return WEXITSTATUS(status);
#endif
}

// The share that the words at the start of `text` give.
double verdict(const string &text, double marks) {
    const auto starts = [&](const string &words) { return text.compare(0, words.size(), words) == 0; };
    double figure;
    if (starts("ok") && !std::isalnum((unsigned char)text[2])) return 1;
    if (starts("wrong answer") || starts("wrong output format") || starts("unexpected eof")) return 0;
    if (std::sscanf(text.c_str(), "partially correct (%lf", &figure) == 1) return figure / 100;
    if (!starts("points ") || std::sscanf(text.c_str(), "points %lf", &figure) != 1) return NO_VERDICT;
    if (POINTS != Marks) return POINTS == Percent ? figure / 100 : figure;
    return std::fabs(figure - marks) < 1e-4 ? 1 : figure / marks;
}

// A checker may echo the output, so of several verdicts the worst counts.
double share_of_testlib(int code, const string &said, double marks) {
    if (said.find("FAIL") == 0 || (code == 3 && said.find("FAIL") != string::npos)) fail(said);
    double worst = NO_VERDICT;
    const auto consider = [&](size_t at) {
        const double share = at < said.size() ? verdict(said.substr(at, 64), marks) : NO_VERDICT;
        if (share >= 0 && (worst < 0 || share < worst)) worst = share;
    };
    for (size_t at = 0; at < said.size(); at++)
        if (at == 0 || said[at - 1] == '\n') consider(at);
    if (worst < 0)
        for (const char *words : {"wrong answer", "wrong output format", "partially correct ("}) consider(said.find(words));
    if (worst < 0 && code != 0) consider(said.find("points "));
    if (worst < 0 && code >= 0 && code <= 2) return code == 0;
    if (worst < 0 || worst > 1) fail("no verdict: " + said);
    return worst;
}

// Files of its own begin with `scratch`.
double share_of(const string &program, const string (&files)[3], double marks, const string &scratch, string &said) {
    std::vector<string> words = {program, files[0], files[1], files[2]};
    const string log = scratch + ".log", score_file = scratch + ".score", message_file = scratch + ".message";
    const long full = marks >= 1 && marks == long(marks) && !IS_OUT_OF_100 ? long(marks) : 100;
    if (CHECKER == Lemon) words.insert(words.end(), {std::to_string(full), score_file, message_file});
    const int code = run_checker(words, log);
    said = take_file(log);
    if (CHECKER == Testlib) return share_of_testlib(code, said, marks);
    said = take_file(message_file);
    double score = 0;
    const bool has_score = std::sscanf(take_file(score_file).c_str(), "%lf", &score) == 1;
    if (code != 0 || !(has_score || IS_EMPTY_SCORE_ZERO) || !(score >= 0)) fail("the checker gave no score");
    return score > full ? 1 : score / full;
}

void adapt(const std::vector<string> &words) {
    if (words.size() < (TARGET == Lemon ? 7u : 4u)) fail("too few arguments");
    string said;
    if (TARGET == Kattis) {  // INPUT ANSWER FEEDBACK_FOLDER MARKS [whole] < OUTPUT
        const string folder = words[3] + "/", output = folder + "output";
        const double marks = words.size() > 4 ? std::atof(words[4].c_str()) : 0;
        put_file(output, string((std::istreambuf_iterator<char>(std::cin)), std::istreambuf_iterator<char>()));
        const double share = share_of(words[0], {words[1], output, words[2]}, marks, folder + "checker", said);
        std::remove(output.c_str());
        put_file(folder + "judgemessage.txt", said);
        if (share == 0 || (words.size() > 5 && share < 1)) finish(43);
        char score[32];
        std::snprintf(score, sizeof score, "%.12g\n", share * marks);
        put_file(folder + "score.txt", score);
        finish(42);
    } else if (TARGET == Lemon) {  // INPUT OUTPUT ANSWER FULL_SCORE SCORE_FILE MESSAGE_FILE
        const double marks = std::atof(words[4].c_str());
        const double share = share_of(words[0], {words[1], words[2], words[3]}, marks, words[5], said);
        put_file(words[5], std::to_string(long(share * marks + 1e-9)) + "\n");
        put_file(words[6], said);
        finish(0);
    }
    const double share = share_of(words[0], {words[1], words[2], words[3]}, 100, words[2], said);
    if (share == 1 || share == 0) {
        std::fprintf(stderr, "%s %.200s\n", share ? "ok" : "wrong answer", said.c_str());
        finish(share ? 0 : 1);
    }
    std::fprintf(stderr, "points %.12g %.200s\n", share, said.c_str());
    finish(7);
}

// The C library passes a program's arguments to its constructors too.
__attribute__((constructor(101))) void start(int count, char **arguments) {
#ifdef _WIN32
    count = __argc, arguments = __argv;
#endif
    const std::ios_base::Init streams;
    if (!std::getenv(AS_CHECKER)) adapt(std::vector<string>(arguments, arguments + count));
}

}

#line 1
