// Runs the checks. Several files include the binding, which shows that it defines nothing twice.

#include <cstdlib>
#include <iostream>

#include "check.hpp"

void fail(const char *file, int line, const std::string &what) {
    std::cerr << file << ':' << line << ": " << what << '\n';
    std::abort();
}

int main() {
    test_handles();
    test_lambdas();
    test_results();
    test_studies();
    std::cout << "all passed\n";
}
