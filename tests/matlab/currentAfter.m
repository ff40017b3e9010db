function current = currentAfter(scenario, steps)
    % J_n of a new solver.
    solver = motjvie.Solver(scenario);
    solver.step(steps);
    current = solver.current();
end
