// motjvie for C++17: describe a Scenario, then run a Study of it, or make a Solver of it and step.
//
// Units, array orders and the meaning of each call are those of motjvie.h. Handles are move-only, and a failure
// throws motjvie::Error. An exception that one of your lambdas throws comes out of the call that ran it.

#ifndef MOTJVIE_HPP
#define MOTJVIE_HPP

#include "motjvie/analysis.hpp"
#include "motjvie/scenario.hpp"
#include "motjvie/solver.hpp"
#include "motjvie/study.hpp"

#endif
