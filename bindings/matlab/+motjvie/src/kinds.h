/* Generated from the C headers by bindings/generator; `make headers` rewrites it. */

KIND(FIT, fit, Fit)
KIND(PLUGIN, plugin, Plugin)
KIND(SCENARIO, scenario, Scenario)
KIND(SOLVER, solver, Solver)
