// Gives the marks that the route judge gives, in the convention of another judge. It runs before
// the checker's main, starts this same program again as the checker, and translates its result.
#include <cctype>
#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <cstring>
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
const char *const WRONG[] = {"wrong answer", "wrong output format", "unexpected eof"};
const char PARTLY[] = "partially correct (", WITH_POINTS[] = "points ";

// Rounds down, but not for the error of a product such as 0.29 * 100.
long whole(double marks) { return long(marks + 1e-9); }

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

// Returns its exit code. Its standard error and its standard output go to these files.
int run_checker(std::vector<string> words, const string &errors, const string &output) {
    const auto redirect = [&] { return std::freopen(output.c_str(), "w", stdout) && std::freopen(errors.c_str(), "w", stderr); };
    std::vector<char *> list;
#ifdef _WIN32
    const string program = words[0];
    for (string &word : words) word = '"' + word + '"';
#endif
    for (string &word : words) list.push_back(&word[0]);
    list.push_back(nullptr);
#ifdef _WIN32
    _putenv((string(AS_CHECKER) + "=1").c_str());
    if (!redirect()) finish(3);
    const int code = int(_spawnv(_P_WAIT, program.c_str(), list.data()));
    std::freopen("NUL", "w", stdout), std::freopen("NUL", "w", stderr);
    return code;
#else
    if (fork() == 0) {
        setenv(AS_CHECKER, "1", 1);
        if (redirect()) execv("/proc/self/exe", list.data()), execv(list[0], list.data());
        std::_Exit(3);
    }
    int status;
    if (wait(&status) < 0 || !WIFEXITED(status)) fail("the checker crashed");
    return WEXITSTATUS(status);
#endif
}

// Whether a number begins at `text`, and runs up to the end or to one of `ends`.
bool read_figure(const char *text, const char *ends, double &figure) {
    char *end;
    figure = std::strtod(text, &end);
    return end != text && std::strchr(ends, *end);
}

struct Verdict {
    double share;
    bool is_ok;
};

// Adds what the words at the start of `text` give, if anything.
void add_verdict(const char *text, double marks, std::vector<Verdict> &verdicts) {
    const auto starts = [&](const char *words) { return !std::strncmp(text, words, std::strlen(words)); };
    double figure;
    const auto counts = [&](const char *words) { return starts(words) && read_figure(text + std::strlen(words), " )\r\n", figure); };
    if (starts("ok") && !std::isalnum((unsigned char)text[2])) verdicts.push_back({1, true});
    for (const char *words : WRONG)
        if (starts(words)) verdicts.push_back({0, false});
    if (counts(PARTLY)) verdicts.push_back({figure / 100, false});
    if (!counts(WITH_POINTS)) return;
    if (POINTS == Percent) figure /= 100;
    if (POINTS == Marks) figure = std::fabs(figure - marks) < 1e-4 ? 1 : figure / (marks > 0 ? marks : 1);
    verdicts.push_back({figure, false});
}

double share_of_testlib(int code, const string &said, const string &printed, double marks) {
    if (said.find("FAIL") == 0 || (code == 3 && said.find("FAIL") != string::npos)) fail(said);
    std::vector<Verdict> verdicts;
    for (size_t at = 0; at < said.size(); at++)
        if (at == 0 || said[at - 1] == '\n') add_verdict(&said[at], marks, verdicts);
    if (verdicts.empty()) {  // Debug output may have left its line open.
        std::vector<const char *> phrases(std::begin(WRONG), std::end(WRONG));
        phrases.push_back(PARTLY);
        if (code != 0) phrases.push_back(WITH_POINTS);
        for (const string *text : {&said, &printed})
            for (const char *words : phrases)
                if (text->find(words) != string::npos) add_verdict(&(*text)[text->find(words)], marks, verdicts);
    }
    if (verdicts.empty() && code >= 0 && code <= 2) return code == 0;
    // A checker may echo the output, so of several verdicts the worst counts.
    const Verdict *worst = nullptr;
    for (const Verdict &it : verdicts)
        if (it.share >= 0 && it.share <= 1 && (!worst || it.share < worst->share)) worst = &it;
    if (!worst || (worst->is_ok && code != 0)) fail("no verdict: " + said);
    return worst->share;
}

double share_of_lemon(int code, const string &written, long full) {
    double score = 0;
    const bool is_empty = written.find_first_not_of(" \t\r\n") == string::npos;
    const bool has_score = is_empty ? IS_FOR_LEMONLIME : read_figure(written.c_str(), " \t\r\n", score);
    if (code != 0 || !has_score || !std::isfinite(score) || score < 0) fail("the checker gave no score");
    return score > full ? 1 : score / full;
}

// Files of its own begin with `scratch`.
double share_of(const string &program, const string (&files)[3], double marks, const string &scratch, string &said) {
    std::vector<string> words = {program, files[0], files[1], files[2]};
    const string log = scratch + ".log", print_file = scratch + ".printed";
    const string score_file = scratch + ".score", message_file = scratch + ".message";
    const long full = marks >= 1 && marks == long(marks) && !IS_OUT_OF_100 ? long(marks) : 100;
    if (CHECKER == Lemon) words.insert(words.end(), {std::to_string(full), score_file, message_file});
    const int code = run_checker(words, log, print_file);
    const string errors = take_file(log), printed = take_file(print_file);
    said = CHECKER == Lemon ? take_file(message_file) : errors;
    const double share = CHECKER == Lemon ? share_of_lemon(code, take_file(score_file), full)
                                          : share_of_testlib(code, errors, printed, marks);
    // LemonLime's marks are whole, and none falls short of a full score of 0.
    return !IS_FOR_LEMONLIME ? share : marks > 0 ? whole(share * marks) / marks : 1;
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
        put_file(words[5], std::to_string(whole(share * marks)) + "\n");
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
