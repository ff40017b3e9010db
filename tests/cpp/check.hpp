// What the checks share.

#pragma once

#include <cmath>

#include "block.hpp"

void test_handles();
void test_lambdas();
void test_results();
void test_studies();

[[noreturn]] void fail(const char *file, int line, const std::string &what);

#define CHECK(...) ((__VA_ARGS__) ? void() : fail(__FILE__, __LINE__, #__VA_ARGS__))

/// The statement throws a `Type`, called `thrown`, for which the condition holds.
#define CHECK_THROWS(Type, condition, ...)                                                                             \
    try {                                                                                                              \
        __VA_ARGS__;                                                                                                   \
        fail(__FILE__, __LINE__, "no exception from " #__VA_ARGS__);                                                   \
    } catch (const Type &thrown) {                                                                                     \
        CHECK(condition);                                                                                              \
    }

#define CHECK_REFUSED(kind, words, ...)                                                                                \
    CHECK_THROWS(motjvie::Error, thrown.status() == motjvie::Status::kind && mentions(thrown, words), __VA_ARGS__)

inline bool mentions(const std::exception &error, const char *words) {
    return std::string(error.what()).find(words) != std::string::npos;
}

inline bool close(double found, double expected, double tolerance = 1e-9) {
    return std::abs(found - expected) < tolerance * std::abs(expected);
}

/// Whether two arrays agree, relative to the largest expected value, which must not be zero.
template <class A, class B> bool agree(const A &found_items, const B &expected_items, double tolerance = 1e-9) {
    const auto found = motjvie::flat(found_items), expected = motjvie::flat(expected_items);
    double largest = 0;
    for (const double value : expected) largest = std::max(largest, std::abs(value));
    const auto near = [&](double a, double b) { return std::abs(a - b) < tolerance * largest; };
    return largest > 0 && std::equal(found.begin(), found.end(), expected.begin(), expected.end(), near);
}

inline motjvie::Grid<motjvie::Vector> march(const motjvie::Scenario &scenario) {
    motjvie::Solver solver(scenario);
    solver.step(100);
    return solver.current();
}

/// `block_wave`, written out.
inline motjvie::Vector block_field(double time, const motjvie::Vector &r) {
    const double metres = motjvie::c0 * time - 1 - (2 * r[0] - 3 * r[1] + 6 * r[2]) / 7;
    const double size = std::exp(-64 * metres * metres) / 7;
    return {3 * size, 6 * size, 2 * size};
}
